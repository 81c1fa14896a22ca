using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// One Gauss-Jordan elimination of a check matrix over some faults. It gives a first <see cref="Tableau"/>, and for each
/// syndrome one set of faults that has it. Immutable and safe to share.
/// </summary>
internal sealed class ReducedChecks
{
    private static readonly ConditionalWeakTable<CssCode, ReducedChecks>[] Known = [[], []];

    private readonly List<int> pivots = [];
    private readonly List<ulong[]> rows = [];

    // For each check, the pivots whose reduced rows are made with it, and then the dependencies among checks that have it.
    private readonly BitMatrix imageOfCheck;

    /// <param name="checks">For each check, the faults that flip it.</param>
    public ReducedChecks(SparseMatrix checks)
    {
        Faults = checks.Columns;

        // Each row carries along, after its faults, the checks that it is the sum of.
        int faultWords = Bits.WordsFor(Faults);
        List<ulong[]> dependencies = [];
        for (int check = 0; check < checks.Rows; check++)
        {
            ulong[] row = [.. Bits.Of(Faults, checks[check].ToArray()), .. Bits.Of(checks.Rows, [check])];
            for (int i = 0; i < rows.Count; i++)
            {
                if (Bits.Get(row, pivots[i]))
                    Bits.Add(row, rows[i]);
            }
            if (Bits.SupportArray(row.AsSpan(0, faultWords)) is [var pivot, ..])
                AddPivot(pivot, row);
            else
                dependencies.Add(row);
        }

        imageOfCheck = new(checks.Rows, checks.Rows);
        foreach (var (place, row) in rows.Concat(dependencies).Index())
        {
            foreach (int check in Bits.Support(row.AsSpan(faultWords)))
                Bits.Flip(imageOfCheck[check], place);
        }
        rows = rows.ConvertAll(row => row[..faultWords]);
        Checks = checks.Rows;
    }

    public int Faults { get; }

    public int Checks { get; }

    public int Rank => pivots.Count;

    public static ReducedChecks Of(CssCode code, ErrorType errors) =>
        Known[(int)errors].GetOrAdd(code, static (given, type) => new(given.CheckMatrix(type)), errors);

    public Tableau CreateTableau() => new([.. pivots], rows, Faults);

    /// <summary>Writes some faults that have a syndrome to a vector. False if no faults have it.</summary>
    public bool TrySolve(ReadOnlySpan<ulong> syndrome, Span<ulong> faults)
    {
        Span<ulong> image = stackalloc ulong[Bits.WordsFor(Checks)];
        foreach (int check in Bits.Support(syndrome))
            Bits.Add(image, imageOfCheck[check]);
        faults.Clear();
        foreach (int place in Bits.Support(image))
        {
            if (place >= Rank)
                return false;
            Bits.Flip(faults, pivots[place]);
        }
        return true;
    }

    private void AddPivot(int pivot, ulong[] row)
    {
        foreach (ulong[] other in rows)
        {
            if (Bits.Get(other, pivot))
                Bits.Add(other, row);
        }
        pivots.Add(pivot);
        rows.Add(row);
    }
}
