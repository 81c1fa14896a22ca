namespace ActorDecoder.Core;

/// <summary>The binary form of a sparse matrix: its shape, then the weight of each row and the gaps between its ones.</summary>
internal static class SparseMatrixWire
{
    public static void Matrix(this WireWriter writer, SparseMatrix matrix)
    {
        writer.Number(matrix.Columns);
        writer.Number(matrix.Rows);
        writer.Number(matrix.Entries);
        for (int row = 0; row < matrix.Rows; row++)
        {
            writer.Number(matrix[row].Length);
            int next = 0;
            foreach (int column in matrix[row])
            {
                writer.Number(column - next);
                next = column + 1;
            }
        }
    }

    /// <summary>Reads a matrix whose rows are sure to be ascending and within its columns.</summary>
    /// <param name="reader">The bytes.</param>
    /// <param name="mostColumns">A limit, since columns take no bytes here but memory in a transpose.</param>
    public static SparseMatrix Matrix(this WireReader reader, int mostColumns)
    {
        int columns = reader.Int(mostColumns);
        var starts = new int[reader.Count(bytesEach: 1) + 1];
        var entries = new int[reader.Count(bytesEach: 1)];
        int count = 0;
        for (int row = 1; row < starts.Length; row++)
        {
            starts[row] = count + reader.Int(entries.Length - count);
            int next = 0;
            while (count < starts[row])
            {
                int column = next + reader.Int(columns - 1 - next);
                entries[count++] = column;
                next = column + 1;
            }
        }
        if (count != entries.Length)
            throw new WireException($"a matrix claims {entries.Length} entries, but its rows have {count}");
        return new SparseMatrix(columns, starts, entries);
    }
}
