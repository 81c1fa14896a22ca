namespace ActorDecoder;

/// <summary>A quantum Tanner code or a lifted product code on a square complex. Immutable and safe to share.</summary>
public sealed partial class QuantumCode
{
    internal QuantumCode(string name, SquareComplex complex, LocalStructure local, UserOrder? order = null)
    {
        if (local.DegreeA != complex.DegreeA)
            throw new InputException($"the local code a has length {local.DegreeA}, but the complex has {complex.DegreeA} permutations in a");
        if (local.DegreeB != complex.DegreeB)
            throw new InputException($"the local code b has length {local.DegreeB}, but the complex has {complex.DegreeB} permutations in b");
        (Name, Layout, Order) = (name, new CodeLayout(complex, local), order);
    }

    /// <summary>The name in its code file, or one made from its construction.</summary>
    public string Name { get; }

    /// <summary>The number n of physical qubits.</summary>
    public int Qubits => Layout.Qubits;

    /// <summary>The number k of logical qubits, found on first use; null above 45,000 qubits.</summary>
    public int? LogicalQubits => Layout.Dimension;

    internal CodeLayout Layout { get; }

    /// <summary>The user's own order of qubits and checks, or null where that is the layout's.</summary>
    internal UserOrder? Order { get; }

    /// <summary>The quantum Tanner code of Leverrier and Zémor.</summary>
    /// <param name="complex">The complex whose squares are the qubits.</param>
    /// <param name="a">The code on the columns of V00 and V10, of length ΔA.</param>
    /// <param name="b">The code on the rows of V00 and V01, of length ΔB.</param>
    /// <param name="a1">The code on the columns of V01 and V11, if it is not <paramref name="a"/>.</param>
    /// <param name="b1">The code on the rows of V10 and V11, if it is not <paramref name="b"/>.</param>
    /// <exception cref="InputException">A local code has the wrong length, or the code is past the limits.</exception>
    public static QuantumCode Tanner(SquareComplex complex, LocalCode a, LocalCode b, LocalCode? a1 = null, LocalCode? b1 = null) =>
        new("tanner", complex, new LocalStructure(a, a1 ?? a, b, b1 ?? b));

    /// <summary>The lifted product code of Panteleev and Kalachev: the squares, then a block of qubits at each vertex.</summary>
    /// <inheritdoc cref="Tanner" path="/param"/>
    /// <inheritdoc cref="Tanner" path="/exception"/>
    public static QuantumCode LiftedProduct(SquareComplex complex, LocalCode a, LocalCode b, LocalCode? a1 = null, LocalCode? b1 = null) =>
        new("lifted-product", complex, new LocalStructure(a, a1 ?? a, b, b1 ?? b, Construction.LiftedProduct));

    /// <summary>The number of bits in a syndrome.</summary>
    /// <param name="errors">X for the rows of <c>hz</c>, Z for the rows of <c>hx</c>.</param>
    public int SyndromeLength(ErrorType errors) => Order?.Detecting(errors).Matrix.Rows ?? Layout.Checks(errors);

    /// <summary>The syndrome of an error, in the row order of the check matrix.</summary>
    /// <param name="errors">The type of the error.</param>
    /// <param name="qubits">The qubits that it acts on. A qubit listed twice cancels.</param>
    /// <exception cref="InputException">A qubit does not exist.</exception>
    public bool[] Syndrome(ErrorType errors, IEnumerable<int> qubits)
    {
        var own = new ulong[Bits.WordsFor(Layout.Checks(errors))];
        var map = Layout.SyndromeMap(errors);
        foreach (int qubit in qubits)
            map.Add(ToLayoutQubit(qubit), own);

        ulong[] packed = own;
        if (Order is not null)
            Order.Detecting(errors).FromLayout.AddRows(own, packed = new ulong[Bits.WordsFor(SyndromeLength(errors))]);
        var syndrome = new bool[SyndromeLength(errors)];
        foreach (int check in Bits.Support(packed))
            syndrome[check] = true;
        return syndrome;
    }

    /// <summary>The matrix that detects such errors, in the user's order.</summary>
    internal SparseMatrix CheckMatrix(ErrorType errors) => Order?.Detecting(errors).Matrix ?? Layout.CheckMatrix(errors);

    internal int ToLayoutQubit(int qubit) =>
        qubit < 0 || qubit >= Qubits ? throw new InputException($"qubit {qubit} is outside 0 to {Qubits - 1}")
        : Order?.LayoutQubit[qubit] ?? qubit;

    /// <summary>The support of a vector over the layout's qubits, ascending in the user's order.</summary>
    internal int[] ToUserQubits(ReadOnlySpan<ulong> vector) =>
        Order is { } order ? [.. Bits.SupportArray(vector).Select(qubit => order.UserQubit[qubit]).Order()] : Bits.SupportArray(vector);
}
