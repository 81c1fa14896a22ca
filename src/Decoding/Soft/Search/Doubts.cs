using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Which vertices of one shot are still in doubt. Each candidate that brings no news at a vertex is a vote for what the best
/// correction does there. A vertex needs a few votes, and more where a rival is close.
/// </summary>
internal sealed class Doubts(SoftLayout layout, SearchRules rules)
{
    private readonly Dictionary<int, int> votes = [];
    private readonly HashSet<int> dissenting = [];
    private bool hasChanged;

    /// <summary>The vertices that were in doubt at some time.</summary>
    public IEnumerable<int> Ever => votes.Keys;

    /// <summary>Whether the last candidate dissented anywhere.</summary>
    public bool HadNews { get; private set; }

    public int Count => votes.Count;

    public void Clear()
    {
        votes.Clear();
        hasChanged = false;
        dissenting.Clear();
    }

    public void Add(int vertex) => votes.TryAdd(vertex, 0);

    /// <summary>The best correction has changed at these faults, so the votes there count no more.</summary>
    public void Change(int[] faults)
    {
        hasChanged = true;
        foreach (int fault in faults)
            votes[layout.HomeOf(fault)] = 0;
    }

    public void Dissent(int[] faults)
    {
        foreach (int fault in faults)
        {
            foreach (int viewer in layout.Viewers[fault])
                dissenting.Add(viewer);
        }
    }

    /// <summary>Counts a candidate at all vertices in doubt where it has not dissented.</summary>
    public void Vote(int weight)
    {
        foreach (int vertex in votes.Keys)
        {
            ref int own = ref CollectionsMarshal.GetValueRefOrNullRef(votes, vertex);
            own += dissenting.Contains(vertex) ? 0 : weight;
        }
        (HadNews, hasChanged) = (dissenting.Count > 0 || hasChanged, false);
        dissenting.Clear();
    }

    /// <summary>The vertices that are unsatisfied, or lack votes.</summary>
    public HashSet<int> Open(Correction best, List<Rival> rivals)
    {
        HashSet<int> open = [.. votes.Where(vertex => vertex.Value < rules.Votes).Select(vertex => vertex.Key)];
        foreach (int detector in Bits.Support(best.Events))
            open.Add(layout.VertexOfDetector[detector]);
        foreach (var rival in rivals.Where(rival => rival.IsClose))
        {
            foreach (int home in rival.Faults.Select(layout.HomeOf))
            {
                Add(home);
                if (votes[home] < rules.VotesIfClose)
                    open.Add(home);
            }
        }
        return open;
    }
}
