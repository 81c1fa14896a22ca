using System.IO.Compression;

namespace ActorDecoder.Complex;

/// <summary>NumPy's .npz archives: a SciPy sparse matrix, one dense array, or dense arrays named hx and hz.</summary>
internal sealed class Npz
{
    private readonly ZipArchive archive;
    private readonly string name;

    private Npz(ZipArchive archive, string name) => (this.archive, this.name) = (archive, name);

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>Reads the array called <paramref name="key"/> or, unless <paramref name="byKeyOnly"/>, the archive's only matrix.</summary>
    public static SparseMatrix Read(byte[] bytes, string name, string key, bool byKeyOnly)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes), ZipArchiveMode.Read);
            return new Npz(archive, name).Read(key, byKeyOnly);
        }
        catch (Exception e) when (e is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException($"{name}: the .npz archive is truncated or damaged: {e.Message}", e);
        }
    }

    /// <summary>Writes compressed rows as <c>scipy.sparse.save_npz</c> does.</summary>
    public static void Write(MatrixRows matrix, Stream stream)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        void Member(string key, string dtype, long? length, Action<BinaryWriter> write)
        {
            var entry = archive.CreateEntry(key + ".npy", CompressionLevel.Optimal);
            // A fixed date makes the same matrix the same bytes.
            entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using var buffered = new BufferedStream(entry.Open(), 1 << 16);
            using var writer = new BinaryWriter(buffered);
            NpyArray.WriteHeader(buffered, dtype, length);
            write(writer);
        }

        var ends = new List<long>(matrix.Count + 1) { 0 };
        Member("indices", "<i4", matrix.Entries, writer =>
        {
            foreach (int[] row in matrix.Rows)
            {
                Array.ForEach(row, writer.Write);
                ends.Add(ends[^1] + row.Length);
            }
        });
        Member("indptr", "<i8", ends.Count, writer => ends.ForEach(writer.Write));
        Member("format", "|S3", null, writer => writer.Write("csr"u8));
        Member("shape", "<i8", 2, writer => Array.ForEach<long>([matrix.Count, matrix.Columns], writer.Write));
        Member("data", "|u1", matrix.Entries, writer =>
        {
            for (long i = 0; i < matrix.Entries; i++)
                writer.Write((byte)1);
        });
    }

    private SparseMatrix Read(string key, bool byKeyOnly)
    {
        if (archive.Entries.Count > Limits.ArchiveMembers)
            throw new InputException($"{name}: the archive has {archive.Entries.Count:N0} members; the limit is {Limits.ArchiveMembers:N0}");
        if (Find(key) is not null || byKeyOnly)
            return Open(key).ReadMatrix();
        if (Find("format") is not null)
            return ReadSparse();
        // A lone hz given for hx is a slip, not a matrix without a name.
        return (archive.Entries is [var only] && (Find("hx") ?? Find("hz")) is null ? Open(only) : Open(key)).ReadMatrix();
    }

    private SparseMatrix ReadSparse()
    {
        string format = Open("format").ReadText();
        if (format is not ("csr" or "csc" or "coo"))
            throw new InputException($"{name}: only the sparse formats csr, csc and coo are read; convert the matrix with tocsr()");
        var (shape, data) = (Open("shape", 2), Open("data"));
        int rows = shape.NextInteger("the number of rows", 0, Limits.MatrixSide);
        int columns = shape.NextInteger("the number of columns", 0, Limits.MatrixSide);
        MatrixBuilder.CheckEntries(data.Name, data.Count);
        if (format != "coo")
            return format == "csr" ? ReadCompressed(data, rows, columns) : ReadCompressed(data, columns, rows).Transpose();

        var builder = new MatrixBuilder(name, firstIndex: 0);
        var (rowOf, columnOf) = (Open("row", data.Count), Open("col", data.Count));
        for (long i = 0; i < data.Count; i++)
        {
            var (row, column) = (rowOf.NextInteger("an index", 0, rows - 1), columnOf.NextInteger("an index", 0, columns - 1));
            if (data.NextIsOne())
                builder.Add(row, column);
        }
        return builder.Build(rows, columns);
    }

    private SparseMatrix ReadCompressed(NpyArray data, int lists, int range)
    {
        var builder = new MatrixBuilder(name, firstIndex: 0);
        var (pointers, indices) = (Open("indptr", lists + 1), Open("indices", data.Count));
        int done = pointers.NextInteger("the first pointer", 0, 0);
        for (int list = 0; list < lists; list++)
        {
            for (int end = pointers.NextInteger("a pointer", list == lists - 1 ? data.Count : done, data.Count); done < end; done++)
            {
                int index = indices.NextInteger("an index", 0, range - 1);
                if (data.NextIsOne())
                    builder.Add(list, index);
            }
        }
        return builder.Build(lists, range);
    }

    // Hx, HX and h_x are all in use.
    private ZipArchiveEntry? Find(string key) =>
        archive.GetEntry(key + ".npy") ?? archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace("_", "", StringComparison.Ordinal).Equals(key + ".npy", StringComparison.OrdinalIgnoreCase));

    private NpyArray Open(string key, long? count = null)
    {
        var array = Open(Find(key) ?? throw new InputException(
            $"{name}: the archive has no array called {key}; it holds "
            + string.Join(", ", archive.Entries.Take(10).Select(Shown).DefaultIfEmpty("nothing"))));
        return count is null || array.Count == count ? array
            : throw array.Error($"the array has {array.Count:N0} elements, but must have {count:N0}");
    }

    private NpyArray Open(ZipArchiveEntry entry)
    {
        string place = $"{name}: {Shown(entry)}";
        if (entry.Length is < 0 or > Limits.MatrixFileBytes)
            throw new InputException($"{place}: it claims to unpack to {entry.Length:N0} bytes; the limit is {Limits.MatrixFileBytes >> 20} MiB");
        return new NpyArray(entry.Open(), entry.Length, place);
    }

    private static string Shown(ZipArchiveEntry entry) => TextScanner.Quote(System.Text.Encoding.UTF8.GetBytes(entry.FullName));
}
