namespace ActorDecoder.Complex;

/// <summary>Proposes four classes of vertices for two matrices: first from the order of their rows, then without it.</summary>
internal sealed class VertexSearch(CheckPair pair, SearchBudget budget, ObstacleLog obstacles)
{
    private const int ShuffledRounds = 40;

    private static readonly ErrorType[] HxFirst = [ErrorType.Z, ErrorType.X];

    private readonly HashSet<(ErrorType Errors, ulong Hash)> tried = [];
    private readonly Dictionary<(ErrorType Errors, int Squares), List<ClassSplit>> splits = [];

    /// <summary>The classes V00, V01, V10 and V11 of each proposal, found as they are asked for.</summary>
    public IEnumerable<RecoveredClass[]> Proposals()
    {
        // A view holds the heaviest check, and the views of one matrix cover each qubit twice.
        int least = Math.Max(4, Math.Max(pair.Hx.GreatestRowWeight(), pair.Hz.GreatestRowWeight()));
        int[] sizes =
            [.. Enumerable.Range(0, Limits.ViewSquares + 1).Where(size => size >= least && 2 * pair.Hx.Columns % size == 0)];
        return FromOrderedRows(sizes).Concat(FromShuffledRows(sizes)).SelectMany(Combine);
    }

    private IEnumerable<Grouping> FromOrderedRows(int[] sizes)
    {
        StridedVertices[] searches = [new(pair.Detecting(ErrorType.X)), new(pair.Detecting(ErrorType.Z))];
        return from squares in sizes
               from errors in HxFirst
               from vertices in searches[(int)errors].Groupings(squares)
               select new Grouping(errors, squares, vertices);
    }

    private IEnumerable<Grouping> FromShuffledRows(int[] sizes)
    {
        SparseMatrix[] checksOfQubit = [pair.Detecting(ErrorType.X).Transpose(), pair.Detecting(ErrorType.Z).Transpose()];
        if (HxFirst.All(errors => ShuffledVertices.IsHopeless(pair.Detecting(errors), checksOfQubit[(int)errors])))
            yield break;
        var guesses = from round in Enumerable.Range(0, ShuffledRounds)
                      from squares in sizes
                      from errors in HxFirst
                      select (round, squares, errors);
        foreach (var (round, squares, errors) in guesses)
        {
            // hz is searched only for a size of view that hx is known to have.
            if (budget.IsSpent || (errors == ErrorType.X && Splits(ErrorType.Z, squares).Count == 0))
                continue;
            var vertices = ShuffledVertices.Group(pair.Detecting(errors), checksOfQubit[(int)errors], squares, round, budget);
            if (vertices is not null)
                yield return new(errors, squares, vertices);
        }
    }

    /// <summary>Splits a new grouping of one matrix into classes, and joins them with each earlier split of the other.</summary>
    private IEnumerable<RecoveredClass[]> Combine(Grouping grouping)
    {
        var (errors, squares, vertices) = grouping;
        var checks = pair.Detecting(errors);
        bool coversTwice = vertices.Count * squares == 2 * checks.Columns;
        if (!coversTwice || !tried.Add((errors, Hash(vertices))) || !budget.Spend(4L * checks.Entries))
            yield break;
        var own = RecoveredClass.Split(checks, vertices);
        if (own.Obstacle == Obstacle.NoVertices)
            yield break;
        Splits(errors, squares).Add(own);
        foreach (var other in Splits(errors.Other(), squares))
        {
            obstacles.Met(own.Obstacle < other.Obstacle ? own.Obstacle : other.Obstacle, vertices.Count / 2);
            var (ofHx, ofHz) = errors == ErrorType.Z ? (own.Classes, other.Classes) : (other.Classes, own.Classes);
            if (ofHx is not null && ofHz is not null)
                yield return [ofHx[0], ofHz[0], ofHz[1], ofHx[1]];
        }
    }

    /// <summary>A hash that does not depend on the order of the vertices.</summary>
    private static ulong Hash(List<int[]> vertices)
    {
        ulong sum = 0;
        foreach (int[] rows in vertices)
            sum += SeededRandom.Mix(rows.Aggregate(0UL, (mix, row) => SeededRandom.Mix(mix + 1 + (ulong)row)));
        return sum;
    }

    private List<ClassSplit> Splits(ErrorType errors, int squares)
    {
        splits.TryAdd((errors, squares), []);
        return splits[(errors, squares)];
    }

    /// <summary>The rows of each vertex of the matrix that detects such errors, for views of so many squares.</summary>
    private sealed record Grouping(ErrorType Errors, int Squares, List<int[]> Vertices);
}
