namespace ActorDecoder.Core;

/// <summary>A dense matrix over GF(2) whose rows are <see cref="Bits"/> vectors.</summary>
internal sealed class BitMatrix(int rows, int columns)
{
    private readonly int stride = Bits.WordsFor(columns);
    private readonly ulong[] words = new ulong[checked(rows * Bits.WordsFor(columns))];

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public Span<ulong> this[int row] => words.AsSpan(row * stride, stride);

    /// <summary>The words of the first <paramref name="count"/> rows, end to end.</summary>
    public Span<ulong> FirstRows(int count) => words.AsSpan(0, count * stride);

    public BitMatrix Transpose()
    {
        var transposed = new BitMatrix(Columns, Rows);
        for (int row = 0; row < Rows; row++)
        {
            foreach (int column in Bits.Support(this[row]))
                Bits.Flip(transposed[column], row);
        }
        return transposed;
    }
}
