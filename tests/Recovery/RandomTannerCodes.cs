namespace ActorDecoder.Tests;

/// <summary>
/// Small random codes of every kind of complex: with multiple edges, disconnected, and with four different local codes.
/// </summary>
internal static class RandomTannerCodes
{
    public static QuantumCode Make(ulong seed)
    {
        var random = new SeededRandom(seed);
        var (degreeA, degreeB) = (2 + random.Below(6), 2 + random.Below(5));
        var (a0, b0) = (Local(degreeA, ref random), Local(degreeB, ref random));
        var (a1, b1) = random.Below(2) == 0 ? (a0, b0) : (Local(degreeA, ref random), Local(degreeB, ref random));
        var complex = random.Below(3) switch
        {
            0 => Cayley(5 + random.Below(30), flips: false, degreeA, degreeB, ref random),
            1 => Cayley(3 + random.Below(20), flips: true, degreeA, degreeB, ref random),
            _ => Product(3 + random.Below(5), 3 + random.Below(5), degreeA, degreeB, ref random),
        };
        return QuantumCode.Tanner(complex, a0, b0, a1, b1);
    }

    public static bool IsConnected(QuantumCode code)
    {
        var qubits = new DisjointSets(code.Qubits);
        foreach (var check in code.Layout.CheckRows(ErrorType.X))
            qubits.JoinAll([.. check]);
        return qubits.Count == 1;
    }

    public static int[] Permutation(int size, ref SeededRandom random)
    {
        int[] images = [.. Enumerable.Range(0, size)];
        random.Shuffle<int>(images);
        return images;
    }

    /// <summary>The product of two random bipartite graphs.</summary>
    public static SquareComplex Product(int left, int right, int degreeA, int degreeB, ref SeededRandom random)
    {
        List<int[]> a = [], b = [];
        while (a.Count < degreeA)
            a.Add([.. Permutation(left, ref random).SelectMany(image => Enumerable.Range(image * right, right))]);
        while (b.Count < degreeB)
        {
            int[] images = Permutation(right, ref random);
            b.Add([.. Enumerable.Range(0, left * right).Select(g => g - (g % right) + images[g % right])]);
        }
        return new(a, b);
    }

    /// <summary>A left-right Cayley complex of a cyclic group or, with <paramref name="flips"/>, a dihedral one.</summary>
    public static SquareComplex Cayley(int turns, bool flips, int degreeA, int degreeB, ref SeededRandom random)
    {
        int order = flips ? 2 * turns : turns;
        int Times(int g, int h) =>
            (((g / turns) ^ (h / turns)) * turns) + (((g % turns) + (g < turns ? h % turns : turns - (h % turns))) % turns);
        List<int[]> lists = [];
        while (lists.Count < degreeA + degreeB)
        {
            int element = random.Below(order);
            lists.Add([.. Enumerable.Range(0, order).Select(g => lists.Count < degreeA ? Times(element, g) : Times(g, element))]);
        }
        return new(lists[..degreeA], lists[degreeA..]);
    }

    // A direct sum of shorter codes makes a vertex fall into parts that nothing ties together.
    private static bool IsDirectSum(LocalCode code)
    {
        var coordinates = new DisjointSets(code.Length);
        foreach (uint row in code.Echelon)
            coordinates.JoinAll([.. Enumerable.Range(0, code.Length).Where(i => Word.Has(row, i))]);
        return coordinates.Count > 1;
    }

    private static LocalCode Local(int length, ref SeededRandom random)
    {
        while (true)
        {
            var rows = new uint[1 + random.Below(length - 1)];
            for (int i = 0; i < rows.Length; i++)
                rows[i] = (uint)random.Below(1 << length);
            var code = new LocalCode(length, rows);
            if (!IsDirectSum(code) && code.Dimension * 3 <= 2 * length + 1 && code.Dimension * 3 >= length - 1)
                return code;
        }
    }
}
