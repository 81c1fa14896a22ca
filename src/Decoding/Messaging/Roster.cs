namespace ActorDecoder.Decoding;

/// <summary>A vertex that wakes in a step.</summary>
/// <param name="Vertex">The vertex.</param>
/// <param name="Mail">How many payloads its neighbours sent it in the step before. It must wait for them all.</param>
/// <param name="Input">Its parcel from the coordinator, or empty.</param>
internal readonly record struct Call(int Vertex, int Mail, ArraySegment<uint> Input);

/// <summary>Knows which vertices of a range must wake next, so that a step's work follows the error's weight and not n.</summary>
/// <param name="first">The first vertex, a multiple of 4.</param>
/// <param name="count">The number of vertices.</param>
internal sealed class Roster(int first, int count)
{
    private readonly byte[] mail = new byte[count];
    private readonly ulong[] due = new ulong[Bits.WordsFor(count)], holding = new ulong[Bits.WordsFor(count)];

    /// <summary>Notes that a payload is on its way to a vertex.</summary>
    public void Expect(int vertex)
    {
        int local = vertex - first;
        mail[local]++;
        due[local >> 6] |= 1UL << local;
    }

    public void SetHolding(int vertex, bool holds)
    {
        if (Bits.Get(holding, vertex - first) != holds)
            Bits.Flip(holding, vertex - first);
    }

    /// <summary>Lists the vertices that wake in a step, and starts counting the mail for the next.</summary>
    public void Open(Step step, IReadOnlyList<Parcel> inputs, List<Call> calls)
    {
        calls.Clear();
        if (step.WakeHolders != 0)
        {
            ulong classes = 0x1111_1111_1111_1111 * (ulong)step.WakeHolders;
            for (int word = 0; word < due.Length; word++)
                due[word] |= holding[word] & classes;
        }
        foreach (var (vertex, words) in inputs)
        {
            calls.Add(TakeCall(vertex - first, words));
            due[(vertex - first) >> 6] &= ~(1UL << (vertex - first));
        }
        foreach (int local in Bits.Support(due))
            calls.Add(TakeCall(local, default));
        Array.Clear(due);
    }

    /// <summary>Forgets the last batch.</summary>
    public void Clear()
    {
        foreach (int local in Bits.Support(due))
            mail[local] = 0;
        Array.Clear(due);
        Array.Clear(holding);
    }

    private Call TakeCall(int local, ArraySegment<uint> input)
    {
        var call = new Call(first + local, mail[local], input);
        mail[local] = 0;
        return call;
    }
}
