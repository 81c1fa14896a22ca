namespace ActorDecoder.Complex;

/// <summary>
/// What one class of vertices knows for one type of error: the dual tensor code
/// D = <see cref="Columns"/> ⊗ F + F ⊗ <see cref="Rows"/> on a view, whose square (a, b) is bit a·ΔB + b.
/// </summary>
internal sealed class ViewCode
{
    public ViewCode(LocalCode columns, LocalCode rows)
    {
        Columns = columns;
        Rows = rows;
        Checks = [.. from u in columns.Dual.Basis from v in rows.Dual.Basis select Product(u, v)];
        SquareSyndromes = new uint[Squares];
        for (int check = 0; check < Checks.Length; check++)
        {
            foreach (int square in Word.Support(Checks[check]))
                SquareSyndromes[square] |= 1u << check;
        }
    }

    /// <summary>The code on each column, of length ΔA.</summary>
    public LocalCode Columns { get; }

    /// <summary>The code on each row, of length ΔB.</summary>
    public LocalCode Rows { get; }

    public int Squares => Columns.Length * Rows.Length;

    public int SyndromeBits => Checks.Length;

    /// <summary>The checks of D, a basis of dual(Columns) ⊗ dual(Rows). Check i is bit i of a local syndrome.</summary>
    public UInt128[] Checks { get; }

    /// <summary>The local syndrome of each single square.</summary>
    public uint[] SquareSyndromes { get; }

    /// <summary>Whether these are its two local codes.</summary>
    public bool Has(LocalCode columns, LocalCode rows) =>
        Columns.Echelon.SequenceEqual(columns.Echelon) && Rows.Echelon.SequenceEqual(rows.Echelon);

    /// <summary>The view that has <paramref name="row"/> in each row that <paramref name="column"/> picks.</summary>
    public UInt128 Product(uint column, uint row)
    {
        UInt128 view = 0;
        foreach (int a in Word.Support(column))
            view |= (UInt128)row << (a * Rows.Length);
        return view;
    }
}
