namespace ActorDecoder.Complex;

/// <summary>
/// Groups checks in any order into vertices. A view holds more checks than other sets of its size, so each vertex is
/// grown from one check to the densest such set. Its neighbours come next, as it decides most about them.
/// </summary>
internal sealed class ShuffledVertices
{
    /// <summary>So many vertices are searched in full, and tell how many checks a vertex usually has.</summary>
    private const int FirstVertices = 4;

    private const int MostSets = 2000, MostDetours = 8;

    /// <summary>The most checks on a qubit for which <see cref="IsHopeless"/> compares them all.</summary>
    private const int MostChecksCompared = 16;

    private readonly GrowingView view;
    private readonly int squares;
    private readonly ulong tieBreak;
    private int[] densest = [];
    private int setsTried;

    private ShuffledVertices(GrowingView view, int squares, ulong tieBreak) =>
        (this.view, this.squares, this.tieBreak) = (view, squares, tieBreak);

    /// <summary>
    /// Whether some vertex would need two checks on one qubit, and yet no two checks share two qubits. The checks of a tensor
    /// code overlap more than that, so there is nothing to grow a view along. Most bicycle codes end here.
    /// </summary>
    public static bool IsHopeless(SparseMatrix checks, SparseMatrix checksOfQubit)
    {
        if (checksOfQubit.GreatestRowWeight() is <= 2 or > MostChecksCompared)
            return false;
        int[] lastMetBy = [.. Enumerable.Repeat(-1, checks.Rows)];
        for (int row = 0; row < checks.Rows; row++)
        {
            foreach (int qubit in checks[row])
            {
                foreach (int other in checksOfQubit[qubit])
                {
                    if (other != row && lastMetBy[other] == row)
                        return false;
                    lastMetBy[other] = row;
                }
            }
        }
        return true;
    }

    /// <summary>
    /// The rows of each vertex, or null if this try fails. A try differs with the <paramref name="round"/>, and looks further
    /// in later ones.
    /// </summary>
    public static List<int[]>? Group(SparseMatrix checks, SparseMatrix checksOfQubit, int squares, int round, SearchBudget budget)
    {
        if (!budget.Spend(checks.Rows + checks.Columns))
            return null;
        var random = new SeededRandom((ulong)round);
        var view = new GrowingView(checks, checksOfQubit, squares, budget);
        var search = new ShuffledVertices(view, squares, random.Next());
        var seeds = new Queue<int>([random.Below(checks.Rows)]);
        int detours = Math.Min(1 + (round / 2), MostDetours);
        int usualChecks = int.MaxValue;
        List<int[]> groups = [];
        while (seeds.TryDequeue(out int seed))
        {
            if (view.IsTaken(seed))
                continue;
            if (!view.Start(seed))
                return null;
            bool isAmongFirst = groups.Count < FirstVertices;
            int[] group = isAmongFirst ? search.Densest(detours) : search.Reaching(usualChecks, detours + 2);
            if (!search.Accept(group))
                return null;
            if (isAmongFirst)
                usualChecks = Math.Min(usualChecks, group.Length);
            groups.Add([.. view.Checks.Order()]);
            search.EnqueueNeighbours(checksOfQubit, seeds);
            view.Finish();
        }
        return groups.Sum(group => group.Length) == checks.Rows ? [.. groups.OrderBy(group => group[0])] : null;
    }

    /// <summary>The greedy choice if it has the usual number of checks, as it mostly does, or else the densest set.</summary>
    private int[] Reaching(int usualChecks, int detours)
    {
        int[] greedy = Densest(detours: 0);
        return greedy.Length >= usualChecks ? greedy : Densest(detours);
    }

    /// <summary>The most checks found that fill the view exactly, or none. The view is left as it was.</summary>
    private int[] Densest(int detours)
    {
        (densest, setsTried) = ([], 0);
        Grow(detours);
        return densest;
    }

    /// <summary>Makes these checks the vertex's, and tells whether that agrees with all that is known.</summary>
    private bool Accept(int[] group) =>
        group.Length > 0 && group.All(check => view.IsTaken(check) || view.Decide(check, joins: true)) && view.Close();

    /// <summary>Adds, for each qubit of the view, one check of its other vertex.</summary>
    private void EnqueueNeighbours(SparseMatrix checksOfQubit, Queue<int> seeds)
    {
        foreach (int qubit in view.Qubits)
        {
            foreach (int check in checksOfQubit[qubit])
            {
                if (view.IsTaken(check))
                    continue;
                seeds.Enqueue(check);
                break;
            }
        }
    }

    // Limited discrepancy search: to leave out a check that could join costs a detour.
    private void Grow(int detours)
    {
        var start = view.Mark;
        bool possible = true;
        while (possible && view.Qubits.Count < squares)
        {
            setsTried++;
            int check = setsTried > MostSets ? -1 : view.Candidate(tieBreak);
            var before = view.Mark;
            if (check >= 0 && view.Decide(check, joins: true))
            {
                Grow(detours);
                detours--;
            }
            view.Undo(before);
            possible = check >= 0 && detours >= 0 && view.Decide(check, joins: false);
        }
        if (possible && view.Checks.Count > densest.Length && view.Close())
            densest = [.. view.Checks];
        view.Undo(start);
    }
}
