using System.IO.Compression;

namespace ActorDecoder.Complex;

/// <summary>NumPy's .npz archives: a SciPy sparse matrix, one dense array, or dense arrays named hx and hz.</summary>
internal static class Npz
{
    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..];

    /// <summary>
    /// Reads the array called <paramref name="key"/> or, unless <paramref name="byKeyOnly"/>, the archive's only matrix.
    /// </summary>
    public static SparseMatrix Read(byte[] bytes, string name, string key, bool byKeyOnly)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(bytes), ZipArchiveMode.Read);
            return Read(new NpzArchive(archive, name), key, byKeyOnly);
        }
        catch (Exception e) when (e is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InputException(
                $"{name}: the .npz archive is truncated or damaged: {e.Message.TrimEnd('.')}; copy or save it anew", e);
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

    private static SparseMatrix Read(NpzArchive archive, string key, bool byKeyOnly)
    {
        if (archive.Has(key) || byKeyOnly)
            return archive.Open(key).ReadMatrix();
        if (archive.Has("format"))
            return SciPySparse.Read(archive);

        // A lone hz given for hx is a slip, not a matrix without a name.
        bool holdsOneUnnamed = archive.Count == 1 && !archive.Has("hx") && !archive.Has("hz");
        return (holdsOneUnnamed ? archive.OpenFirst() : archive.Open(key)).ReadMatrix();
    }
}
