namespace ActorDecoder.Complex;

/// <summary>One of the user's check matrices, and the linear maps between its syndromes and the layout's.</summary>
/// <param name="Matrix">The matrix as given.</param>
/// <param name="ToLayout">Row i lists the layout's syndrome bits that the user's bit i adds to.</param>
/// <param name="FromLayout">Row i lists the user's syndrome bits that the layout's bit i adds to.</param>
internal sealed record UserChecks(SparseMatrix Matrix, SparseMatrix ToLayout, SparseMatrix FromLayout);

/// <summary>How a code that was given as matrices relates to its <see cref="CodeLayout"/>.</summary>
/// <param name="UserQubit">The user's column for each of the layout's qubits.</param>
/// <param name="Hx">The checks that detect Z errors.</param>
/// <param name="Hz">The checks that detect X errors.</param>
internal sealed record UserOrder(int[] UserQubit, UserChecks Hx, UserChecks Hz)
{
    /// <summary>The layout's qubit for each of the user's columns.</summary>
    public int[] LayoutQubit { get; } = Invert(UserQubit);

    /// <summary>Whether the user's qubits and checks are the layout's own, one for one.</summary>
    public bool ChangesNothing =>
        UserQubit.SequenceEqual(Enumerable.Range(0, UserQubit.Length)) && IsIdentity(Hx.FromLayout) && IsIdentity(Hz.FromLayout);

    public UserChecks Detecting(ErrorType errors) => errors == ErrorType.X ? Hz : Hx;

    private static bool IsIdentity(SparseMatrix map) =>
        map.Rows == map.Columns && Enumerable.Range(0, map.Rows).All(row => map[row] is [int only] && only == row);

    private static int[] Invert(int[] permutation)
    {
        var inverse = new int[permutation.Length];
        for (int i = 0; i < permutation.Length; i++)
            inverse[permutation[i]] = i;
        return inverse;
    }
}
