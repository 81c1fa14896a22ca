namespace ActorDecoder.Complex;

/// <summary>Reads each of the five layouts that <c>scipy.sparse.save_npz</c> writes.</summary>
internal sealed class SciPySparse
{
    private readonly NpzArchive archive;
    private readonly NpyArray data;
    private readonly MatrixBuilder builder;
    private readonly int rows, columns;

    private SciPySparse(NpzArchive archive)
    {
        this.archive = archive;
        var shape = archive.Open("shape", 2);
        rows = shape.NextInteger("the number of rows", 0, Limits.MatrixSide);
        columns = shape.NextInteger("the number of columns", 0, Limits.MatrixSide);
        data = archive.Open("data");
        builder = new MatrixBuilder(archive.Name, firstIndex: 0);
    }

    public static SparseMatrix Read(NpzArchive archive)
    {
        string format = archive.Open("format").ReadText();
        var reader = new SciPySparse(archive);
        Action read = format switch
        {
            "csr" => () => reader.ReadCompressed(byColumn: false),
            "csc" => () => reader.ReadCompressed(byColumn: true),
            "coo" => reader.ReadCoordinates,
            "bsr" => reader.ReadBlocks,
            "dia" => reader.ReadDiagonals,
            _ => throw new InputException(
                $"{archive.Name}: the sparse format is none of csr, csc, coo, bsr and dia; convert the matrix with tocsr()"),
        };
        read();
        return reader.builder.Build(reader.rows, reader.columns);
    }

    private void ReadCompressed(bool byColumn)
    {
        var places = byColumn ? CompressedPlaces(columns, rows, data.Count) : CompressedPlaces(rows, columns, data.Count);
        foreach (var (list, index) in places)
        {
            if (data.NextIsOne())
                builder.Add(byColumn ? index : list, byColumn ? list : index);
        }
    }

    // Newer releases of SciPy may keep both indices in one array of two rows, called coords.
    private void ReadCoordinates()
    {
        MatrixBuilder.CheckEntries(data.Name, data.Count);
        NpyArray rowOf, columnOf;
        if (archive.Has("coords"))
        {
            rowOf = archive.Open("coords", 2 * data.Count);
            if (rowOf.Shape is not [2, _])
                throw rowOf.Error("the array must have two rows, one for each index of an entry");

            // In Fortran's order the two indices of an entry follow each other. In C's, all row indices come first.
            columnOf = rowOf.IsColumnMajor ? rowOf : archive.Open("coords").Skip(data.Count);
        }
        else
        {
            rowOf = archive.Open("row", data.Count);
            columnOf = archive.Open("col", data.Count);
        }
        for (long entry = 0; entry < data.Count; entry++)
        {
            int row = rowOf.NextInteger("an index", 0, rows - 1);
            int column = columnOf.NextInteger("an index", 0, columns - 1);
            if (data.NextIsOne())
                builder.Add(row, column);
        }
    }

    // Compressed rows whose elements are dense blocks: data[block, i, j] is row i and column j of a block.
    private void ReadBlocks()
    {
        if (data.Shape is not [int blocks, > 0 and int height, > 0 and int width] || rows % height != 0 || columns % width != 0)
            throw data.Error($"the array must list blocks that tile a matrix of {rows} x {columns}");
        var places = CompressedPlaces(rows / height, columns / width, blocks).ToList();
        Span<int> index = stackalloc int[3];
        for (long element = 0; element < data.Count; element++)
        {
            if (!data.NextIsOne())
                continue;
            data.Locate(element, index);
            var (blockRow, blockColumn) = places[index[0]];
            builder.Add((blockRow * height) + index[1], (blockColumn * width) + index[2]);
        }
    }

    // data[d, column] lies in row column - offsets[d]. What falls outside the matrix is padding, and may hold anything.
    private void ReadDiagonals()
    {
        if (data.Shape is not [int diagonals, _])
            throw data.Error("the array must have a row for each diagonal");
        MatrixBuilder.CheckEntries(data.Name, diagonals);
        var stored = archive.Open("offsets", diagonals);
        List<int> offsets = [];
        while (offsets.Count < diagonals)
            offsets.Add(stored.NextInteger("an offset", int.MinValue, int.MaxValue));

        Span<int> index = stackalloc int[2];
        for (long element = 0; element < data.Count; element++)
        {
            data.Locate(element, index);
            int column = index[1];
            long row = (long)column - offsets[index[0]];
            if (row < 0 || row >= rows || column >= columns)
                data.Skip(1);
            else if (data.NextIsOne())
                builder.Add((int)row, column);
        }
    }

    /// <summary>
    /// For each of <paramref name="count"/> stored elements, the list that indptr puts it in and its index within that list.
    /// </summary>
    private IEnumerable<(int List, int Index)> CompressedPlaces(int lists, int listLength, long count)
    {
        MatrixBuilder.CheckEntries(data.Name, count);
        var pointers = archive.Open("indptr", lists + 1);
        var indices = archive.Open("indices", count);
        int done = pointers.NextInteger("the first pointer", lists == 0 ? count : 0, 0);
        for (int list = 0; list < lists; list++)
        {
            int end = pointers.NextInteger("a pointer", list == lists - 1 ? count : done, count);
            for (; done < end; done++)
                yield return (list, indices.NextInteger("an index", 0, listLength - 1));
        }
    }
}
