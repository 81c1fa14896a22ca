namespace ActorDecoder;

/// <summary>
/// A CSS code: a quantum Tanner code or a lifted product code on a square complex, or any other pair of commuting check
/// matrices. Immutable and safe to share.
/// </summary>
public sealed partial class QuantumCode
{
    /// <summary>A code on a square complex.</summary>
    internal QuantumCode(string name, SquareComplex complex, LocalStructure local, UserOrder? order = null)
    {
        CheckLength("a", local.DegreeA, complex.DegreeA);
        CheckLength("b", local.DegreeB, complex.DegreeB);
        (Name, Css, Order) = (name, new CodeLayout(complex, local), order);
    }

    /// <summary>A code without a square complex.</summary>
    internal QuantumCode(string name, MatrixCode matrices, string whyNoComplex) =>
        (Name, Css, WhyNoComplex) = (name, matrices, whyNoComplex);

    /// <summary>The name in its code file, or one made from its construction.</summary>
    public string Name { get; }

    /// <summary>The number n of physical qubits.</summary>
    public int Qubits => Css.Qubits;

    /// <summary>The number k of logical qubits, found on first use; null above 45,000 qubits.</summary>
    public int? LogicalQubits => Css.Dimension;

    /// <summary>Whether the code lies on a square complex of four vertex classes, as the decoders that flip need.</summary>
    public bool HasComplex => Css is CodeLayout;

    /// <summary>The checks and logical operators in the order that the decoders work in.</summary>
    internal CssCode Css { get; }

    /// <summary>Why the code has no complex, as a clause for a message. Null if it has one.</summary>
    internal string? WhyNoComplex { get; }

    /// <summary>The same object as <see cref="Css"/>, with its complex.</summary>
    /// <exception cref="InputException">The code has none: ask <see cref="HasComplex"/> first.</exception>
    internal CodeLayout Layout =>
        Css as CodeLayout ?? throw new InputException($"{Name} has no square complex: {WhyNoComplex}");

    /// <summary>The user's own order of qubits and checks, or null where that is the decoders'.</summary>
    internal UserOrder? Order { get; }

    /// <summary>The quantum Tanner code of Leverrier and Zémor.</summary>
    /// <param name="complex">The complex whose squares are the qubits.</param>
    /// <param name="a">The code on the columns of V00 and V10, of length ΔA.</param>
    /// <param name="b">The code on the rows of V00 and V01, of length ΔB.</param>
    /// <param name="a1">The code on the columns of V01 and V11, if it is not <paramref name="a"/>.</param>
    /// <param name="b1">The code on the rows of V10 and V11, if it is not <paramref name="b"/>.</param>
    /// <exception cref="InputException">A local code has the wrong length, or the code is past the limits.</exception>
    public static QuantumCode Tanner(
        SquareComplex complex, LocalCode a, LocalCode b, LocalCode? a1 = null, LocalCode? b1 = null) =>
        new("tanner", complex, new LocalStructure(a, a1 ?? a, b, b1 ?? b));

    /// <summary>The lifted product code of Panteleev and Kalachev: the squares, then a block of qubits at each vertex.</summary>
    /// <inheritdoc cref="Tanner" path="/param"/>
    /// <inheritdoc cref="Tanner" path="/exception"/>
    public static QuantumCode LiftedProduct(
        SquareComplex complex, LocalCode a, LocalCode b, LocalCode? a1 = null, LocalCode? b1 = null) =>
        new("lifted-product", complex, new LocalStructure(a, a1 ?? a, b, b1 ?? b, Construction.LiftedProduct));

    /// <summary>The number of bits in a syndrome.</summary>
    /// <param name="errors">X for the rows of <c>hz</c>, Z for the rows of <c>hx</c>.</param>
    public int SyndromeLength(ErrorType errors) => Order?.Detecting(errors).Matrix.Rows ?? Css.Checks(errors);

    /// <summary>The syndrome of an error, in the row order of the check matrix.</summary>
    /// <param name="errors">The type of the error.</param>
    /// <param name="qubits">The qubits that it acts on. A qubit listed twice cancels.</param>
    /// <exception cref="InputException">A qubit does not exist.</exception>
    public bool[] Syndrome(ErrorType errors, IEnumerable<int> qubits)
    {
        var own = new ulong[Bits.WordsFor(Css.Checks(errors))];
        var map = Css.SyndromeMap(errors);
        foreach (int qubit in qubits)
            map.Add(ToLayoutQubit(qubit), own);

        ulong[] packed = own;
        if (Order is not null)
        {
            packed = new ulong[Bits.WordsFor(SyndromeLength(errors))];
            Order.Detecting(errors).FromLayout.AddRows(own, packed);
        }
        var syndrome = new bool[SyndromeLength(errors)];
        foreach (int check in Bits.Support(packed))
            syndrome[check] = true;
        return syndrome;
    }

    /// <summary>The rows of <c>hx</c>, which detect Z errors: the qubits of each, ascending. Each call makes a copy.</summary>
    public int[][] XChecks() => CheckMatrix(ErrorType.Z).ToRows();

    /// <summary>The rows of <c>hz</c>, which detect X errors: the qubits of each, ascending. Each call makes a copy.</summary>
    public int[][] ZChecks() => CheckMatrix(ErrorType.X).ToRows();

    /// <summary>
    /// The k logical X operators: the qubits of each, ascending. Operator i anticommutes with operator i of
    /// <see cref="ZLogicals"/> and with no other. They are found on first use, and are null above 12,000 qubits.
    /// </summary>
    public int[][]? XLogicals() => ToUserOperators(Css.Logicals?.X);

    /// <summary>The k logical Z operators, which pair with <see cref="XLogicals"/>; null above 12,000 qubits.</summary>
    public int[][]? ZLogicals() => ToUserOperators(Css.Logicals?.Z);

    /// <summary>The matrix that detects such errors, in the user's order.</summary>
    internal SparseMatrix CheckMatrix(ErrorType errors) => Order?.Detecting(errors).Matrix ?? Css.CheckMatrix(errors);

    internal int ToLayoutQubit(int qubit)
    {
        if (qubit < 0 || qubit >= Qubits)
            throw new InputException($"qubit {qubit} is outside 0 to {Qubits - 1}");
        return Order?.LayoutQubit[qubit] ?? qubit;
    }

    /// <summary>The support of a vector in the decoders' order of qubits, ascending in the user's order.</summary>
    internal int[] ToUserQubits(ReadOnlySpan<ulong> vector)
    {
        int[] support = Bits.SupportArray(vector);
        return Order is { } order ? [.. support.Select(qubit => order.UserQubit[qubit]).Order()] : support;
    }

    private static void CheckLength(string key, int length, int degree)
    {
        if (length != degree)
        {
            throw new InputException(
                $"the local code {key} has length {length}, but the complex has {degree} permutations in {key}; "
                + "give a local code of that length");
        }
    }

    private int[][]? ToUserOperators(BitMatrix? operators) =>
        operators is null ? null : [.. Enumerable.Range(0, operators.Rows).Select(row => ToUserQubits(operators[row]))];
}
