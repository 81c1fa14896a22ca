namespace ActorDecoder.Complex;

/// <summary>The dihedral group, in which r^i·s^j has the number 2i + j.</summary>
internal sealed class DihedralGroup(int sides) : FiniteGroup($"D{sides}", OrderOf(sides))
{
    public override int Element(params ReadOnlySpan<int> written)
    {
        CheckWritten(written, 2);
        return (2 * Residue(written[0], sides)) + (written[1] & 1);
    }

    // A reflection reverses the rotation that follows it: s·r = r⁻¹·s.
    internal override int Multiply(int x, int y) =>
        (2 * Residue((x >> 1) + ((x & 1) == 0 ? y >> 1 : -(y >> 1)), sides)) + ((x ^ y) & 1);

    internal override int Inverse(int x) => (x & 1) == 0 ? 2 * Residue(-(x >> 1), sides) : x;

    private static int OrderOf(int sides) =>
        sides < 1 ? throw new InputException($"a dihedral group needs at least 1 side, not {sides}") : CheckedOrder(2L * sides);
}
