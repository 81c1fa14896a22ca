namespace ActorDecoder.Complex;

/// <summary>Proposes four classes of vertices for a pair of matrices: first from the order of their rows, then without it.</summary>
internal sealed class VertexSearch(CheckPair pair, Effort effort)
{
    private const int Rounds = 40;
    private readonly HashSet<(ErrorType, ulong)> tried = [];
    private readonly Dictionary<(ErrorType, int Squares), List<(RecoveredClass[]? Classes, Obstacle Obstacle)>> found = [];

    /// <summary>The classes V00, V01, V10 and V11 of each proposal, found as they are asked for.</summary>
    public IEnumerable<RecoveredClass[]> Proposals()
    {
        int least = Math.Max(4, Math.Max(pair.Hx.GreatestRowWeight(), pair.Hz.GreatestRowWeight()));
        int[] sizes = [.. Enumerable.Range(0, Limits.ViewSquares + 1).Where(squares => squares >= least && 2 * pair.Hx.Columns % squares == 0)];
        ErrorType[] types = [ErrorType.Z, ErrorType.X];
        StridedVertices[] strided = [new(pair.Hz), new(pair.Hx)];
        var ordered = from squares in sizes
                      from errors in types
                      from vertices in strided[(int)errors].Groupings(squares)
                      select (errors, squares, vertices);

        Lazy<SparseMatrix>[] transposed = [new(pair.Hz.Transpose), new(pair.Hx.Transpose)];
        var shuffled = from round in Enumerable.Range(0, Rounds)
                       from squares in sizes
                       from errors in types
                       where !effort.IsSpent && (errors == ErrorType.Z || Found(ErrorType.Z, squares).Count > 0)
                       let vertices = ShuffledVertices.Group(pair.Detecting(errors), transposed[(int)errors].Value, squares, round, effort)
                       where vertices is not null
                       select (errors, squares, vertices);
        return ordered.Concat(shuffled).SelectMany(guess => Pair(guess.errors, guess.squares, guess.vertices));
    }

    private IEnumerable<RecoveredClass[]> Pair(ErrorType errors, int squares, List<int[]> vertices)
    {
        ulong hash = vertices.Aggregate(0UL, (sum, rows) =>
            sum + SeededRandom.Mix(rows.Aggregate(0UL, (mix, row) => SeededRandom.Mix(mix + 1 + (ulong)row))));
        if (vertices.Count * squares != 2 * pair.Hx.Columns || !tried.Add((errors, hash)) || !effort.Spend(4L * pair.Detecting(errors).Entries))
            yield break;
        var own = RecoveredClass.Split(pair.Detecting(errors), vertices);
        if (own.Obstacle == Obstacle.NoVertices)
            yield break;
        Found(errors, squares).Add(own);
        foreach (var other in Found(errors.Other(), squares))
        {
            effort.Met(own.Obstacle < other.Obstacle ? own.Obstacle : other.Obstacle, vertices.Count / 2);
            if ((errors == ErrorType.Z ? (own.Classes, other.Classes) : (other.Classes, own.Classes)) is ({ } x, { } z))
                yield return [x[0], z[0], z[1], x[1]];
        }
    }

    private List<(RecoveredClass[]? Classes, Obstacle Obstacle)> Found(ErrorType errors, int squares) =>
        found.TryGetValue((errors, squares), out var list) ? list : found[(errors, squares)] = [];
}
