namespace ActorDecoder.Models;

/// <summary>
/// Shares the ones of a matrix out into layers, so that no layer has two in a row or a column. By Kőnig's theorem the
/// greatest weight of a row or column is enough layers, and this finds so few. Seeded shots depend on its exact result.
/// </summary>
internal static class EdgeColouring
{
    private const int None = -1;

    /// <summary>The number of layers that a matrix takes.</summary>
    public static int LayerCount(SparseMatrix matrix) => Math.Max(HeaviestRow(matrix), HeaviestRow(matrix.Transpose()));

    /// <summary>Each layer's ones, by ascending row.</summary>
    public static (int Row, int Column)[][] Layers(SparseMatrix matrix)
    {
        // The nodes of the graph are the rows and then the columns. partners[node][layer] is the node that it meets there.
        int layers = LayerCount(matrix);
        var partners = new int[matrix.Rows + matrix.Columns][];
        for (int node = 0; node < partners.Length; node++)
            partners[node] = [.. Enumerable.Repeat(None, layers)];

        for (int row = 0; row < matrix.Rows; row++)
        {
            foreach (int column in matrix[row])
            {
                int columnNode = matrix.Rows + column;
                int layer = Array.IndexOf(partners[row], None);
                if (partners[columnNode][layer] != None)
                    SwapAlongPath(partners, columnNode, taken: layer, free: Array.IndexOf(partners[columnNode], None));
                partners[row][layer] = columnNode;
                partners[columnNode][layer] = row;
            }
        }

        return [.. Enumerable.Range(0, layers).Select(OnesOf)];

        (int, int)[] OnesOf(int layer) =>
        [
            .. from row in Enumerable.Range(0, matrix.Rows)
               where partners[row][layer] != None
               select (row, partners[row][layer] - matrix.Rows),
        ];
    }

    /// <summary>
    /// Frees the layer <paramref name="taken"/> at a column, by exchanging the two layers along the path that leaves the column
    /// and uses them in turn. The path enters rows only in that layer, so it never reaches a row at which the layer is free.
    /// </summary>
    private static void SwapAlongPath(int[][] partners, int start, int taken, int free)
    {
        int leaveBy = taken;
        for (int node = start; node != None; leaveBy = leaveBy == taken ? free : taken)
        {
            int[] own = partners[node];
            node = own[leaveBy];
            (own[taken], own[free]) = (own[free], own[taken]);
        }
    }

    private static int HeaviestRow(SparseMatrix matrix) =>
        Enumerable.Range(0, matrix.Rows).Select(row => matrix[row].Length).DefaultIfEmpty(0).Max();
}
