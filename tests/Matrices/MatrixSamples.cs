using System.IO.Compression;
using System.Text;

namespace ActorDecoder.Tests;

/// <summary>Makes and compares the matrices of the tests. SciPy 1.10 and NumPy 1.24 wrote the files in data/matrices.</summary>
internal static class MatrixSamples
{
    public static SparseMatrix Parse(byte[] bytes) => MatrixFile.Parse(bytes, "m", ErrorType.Z).Matrix;

    public static byte[] Saved(string name) => File.ReadAllBytes(TestData.Own($"matrices/{name}"));

    public static int[][] Lists(SparseMatrix matrix) => [.. MatrixRows.Of(matrix).Rows];

    /// <summary>The rows as bits, parted by spaces.</summary>
    public static string Spell(SparseMatrix matrix) =>
        string.Join(' ', Lists(matrix).Select(row =>
            string.Concat(Enumerable.Range(0, matrix.Columns).Select(i => row.Contains(i) ? 1 : 0))));

    public static byte[] Written(Action<MatrixRows, Stream> write, SparseMatrix matrix)
    {
        using var stream = new MemoryStream();
        write(MatrixRows.Of(matrix), stream);
        return stream.ToArray();
    }

    public static byte[] Npy(string dtype, string shape, params byte[] data)
    {
        string header = $"{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    public static byte[] Zip(params (string Key, byte[] Array)[] members)
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (var (key, array) in members)
            {
                using var member = archive.CreateEntry(key + ".npy").Open();
                member.Write(array);
            }
        }
        return stream.ToArray();
    }

    public static void AssertSameSpan(SparseMatrix expected, SparseMatrix actual)
    {
        var both = SparseMatrix.FromRows(expected.Columns, [.. Lists(expected), .. Lists(actual)]);
        int rank = RowSpace.Of(expected).Rank;
        Assert.Equal((expected.Columns, rank, rank), (actual.Columns, RowSpace.Of(actual).Rank, RowSpace.Of(both).Rank));
    }
}
