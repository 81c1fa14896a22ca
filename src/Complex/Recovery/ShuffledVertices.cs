namespace ActorDecoder.Complex;

/// <summary>
/// Groups checks in any order into vertices. A view holds more checks than other sets of its size, so each vertex is
/// grown from one check to the densest such set. Its neighbours come next, as it decides most about them.
/// </summary>
internal sealed class ShuffledVertices
{
    private const int CarefulVertices = 4, MostSets = 2000;
    private readonly GrowingView view;
    private readonly int squares;
    private readonly ulong salt;
    private int[] best = [];
    private int sets;

    private ShuffledVertices(GrowingView view, int squares, ulong salt) => (this.view, this.squares, this.salt) = (view, squares, salt);

    /// <summary>One try, which differs with the <paramref name="round"/> and looks further in later ones.</summary>
    public static List<int[]>? Group(SparseMatrix checks, SparseMatrix checksOfQubit, int squares, int round, Effort effort)
    {
        if (!effort.Spend(checks.Rows + checks.Columns))
            return null;
        var random = new SeededRandom((ulong)round);
        var view = new GrowingView(checks, checksOfQubit, squares, effort);
        var search = new ShuffledVertices(view, squares, random.Next());
        List<int[]> groups = [];
        var seeds = new Queue<int>([random.Below(checks.Rows)]);
        int detours = Math.Min(1 + (round / 2), 8), usual = int.MaxValue;
        while (seeds.TryDequeue(out int seed))
        {
            if (view.IsTaken(seed))
                continue;
            if (!view.Start(seed))
                return null;
            // Once the usual number of checks is known, the greedy choice mostly reaches it.
            bool careful = groups.Count < CarefulVertices;
            int[] group = careful ? [] : search.Densest(0);
            if (group.Length < usual)
                group = search.Densest(careful ? detours : detours + 2);
            if (group.Length == 0 || !group.All(check => view.IsTaken(check) || view.Decide(check, joins: true)) || !view.Close())
                return null;
            usual = careful ? Math.Min(usual, group.Length) : usual;
            groups.Add([.. view.Checks.Order()]);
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
            view.Finish();
        }
        return groups.Sum(group => group.Length) == checks.Rows ? [.. groups.OrderBy(group => group[0])] : null;
    }

    private int[] Densest(int detours)
    {
        (best, sets) = ([], 0);
        Grow(detours);
        return best;
    }

    // Limited discrepancy search: to leave out a check that could join costs a detour.
    private void Grow(int detours)
    {
        var start = view.Mark;
        bool possible = true;
        while (possible && view.Qubits.Count < squares)
        {
            int check = ++sets > MostSets ? -1 : view.Candidate(salt);
            var before = view.Mark;
            if (check >= 0 && view.Decide(check, joins: true))
                Grow(detours--);
            view.Undo(before);
            possible = check >= 0 && detours >= 0 && view.Decide(check, joins: false);
        }
        if (possible && view.Checks.Count > best.Length && view.Close())
            best = [.. view.Checks];
        view.Undo(start);
    }
}
