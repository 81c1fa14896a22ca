namespace ActorDecoder.Messaging;

/// <summary>A vertex that wakes in a step.</summary>
/// <param name="Vertex">The vertex.</param>
/// <param name="Mail">How many payloads its neighbours sent it in the step before. It must wait for them all.</param>
/// <param name="Input">Its parcel from the coordinator, or empty.</param>
internal readonly record struct WakingVertex(int Vertex, int Mail, ArraySegment<uint> Input);

/// <summary>
/// Knows which vertices of a shard must wake next, so that a step's work can follow the error's weight and not n.
/// </summary>
internal sealed class WakeList(Shard shard)
{
    // All are indexed by a vertex's place in the shard.
    private readonly int[] mail = new int[shard.Vertices];
    private readonly ulong[] due = new ulong[Bits.WordsFor(shard.Vertices)];
    private readonly ulong[] holders = new ulong[Bits.WordsFor(shard.Vertices)];
    private readonly Dictionary<int, ulong[]> membersOfPhase = [];
    private readonly int first = shard.FirstVertex;

    /// <summary>Notes that a payload is on its way to a vertex.</summary>
    public void Expect(int vertex)
    {
        int place = vertex - first;
        mail[place]++;
        due[place >> 6] |= 1UL << place;
    }

    public void SetHolder(int vertex, bool isHolder)
    {
        if (Bits.Get(holders, vertex - first) != isHolder)
            Bits.Flip(holders, vertex - first);
    }

    /// <summary>Lists the vertices that wake in a step, and starts counting the mail for the next.</summary>
    public void Open(Step step, IReadOnlyList<Parcel> inputs, List<WakingVertex> waking)
    {
        waking.Clear();
        foreach (int phase in step.WakeHolders ?? [])
        {
            ulong[] members = MembersOf(phase);
            for (int word = 0; word < due.Length; word++)
                due[word] |= holders[word] & members[word];
        }
        foreach (var (vertex, words) in inputs)
        {
            int place = vertex - first;
            waking.Add(Take(place, words));
            due[place >> 6] &= ~(1UL << place);
        }
        foreach (int place in Bits.Support(due))
            waking.Add(Take(place, default));
        Array.Clear(due);
    }

    /// <summary>Forgets the last batch.</summary>
    public void Clear()
    {
        foreach (int place in Bits.Support(due))
            mail[place] = 0;
        Array.Clear(due);
        Array.Clear(holders);
    }

    private WakingVertex Take(int place, ArraySegment<uint> input)
    {
        var waking = new WakingVertex(first + place, mail[place], input);
        mail[place] = 0;
        return waking;
    }

    private ulong[] MembersOf(int phase)
    {
        if (membersOfPhase.TryGetValue(phase, out ulong[]? members))
            return members;
        members = new ulong[due.Length];
        for (int place = 0; place < shard.Vertices; place++)
        {
            if (shard.Graph.PhaseOf(first + place) == phase)
                Bits.Flip(members, place);
        }
        return membersOfPhase[phase] = members;
    }
}
