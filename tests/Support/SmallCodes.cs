namespace ActorDecoder.Tests;

/// <summary>Seeded codes of any shape, on a cyclic group, for property tests.</summary>
internal static class SmallCodes
{
    public static QuantumCode Shared(string name) => QuantumCode.Load(TestData.Own($"codes/{name}.conf"));

    public static LocalCode Local(int length, int dimension, ref SeededRandom random)
    {
        uint[] basis = [];
        while (basis.Length < dimension)
            basis = SmallSpace.Echelon([.. basis, (uint)random.Next() & Word.Ones<uint>(length)]);
        return new LocalCode(length, basis);
    }

    public static QuantumCode Random(
        ulong seed, int size, (int Length, int Dimension) a, (int Length, int Dimension) b, bool lifted = false)
    {
        var random = new SeededRandom(seed);
        int[][] Shifts(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => random.Below(size))
                .Select(shift => Enumerable.Range(0, size).Select(g => (g + shift) % size).ToArray())];
        LocalCode Next((int Length, int Dimension) shape) => Local(shape.Length, shape.Dimension, ref random);
        var complex = new SquareComplex(Shifts(a.Length), Shifts(b.Length));
        return lifted ? QuantumCode.LiftedProduct(complex, Next(a), Next(b), Next(a), Next(b))
            : QuantumCode.Tanner(complex, Next(a), Next(b), Next(a), Next(b));
    }
}
