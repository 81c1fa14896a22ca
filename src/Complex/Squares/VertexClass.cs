namespace ActorDecoder.Complex;

/// <summary>The class V_ij of a vertex, numbered 2i + j.</summary>
internal enum VertexClass
{
    V00,
    V01,
    V10,
    V11,
}

/// <summary>How the four classes lie to each other, and their roles for each type of error.</summary>
internal static class VertexClasses
{
    public static ReadOnlySpan<VertexClass> All => [VertexClass.V00, VertexClass.V01, VertexClass.V10, VertexClass.V11];

    /// <summary>The class at the other end of the A-edges, which shares rows.</summary>
    public static VertexClass AcrossA(this VertexClass c) => (VertexClass)((int)c ^ 1);

    /// <summary>The class at the other end of the B-edges, which shares columns.</summary>
    public static VertexClass AcrossB(this VertexClass c) => (VertexClass)((int)c ^ 2);

    /// <summary>The class at a square's opposite corner, two edges away.</summary>
    public static VertexClass Diagonal(this VertexClass c) => (VertexClass)((int)c ^ 3);

    /// <summary>Whether this class holds checks that detect such errors. The other two hold the stabilizers.</summary>
    public static bool Checks(this VertexClass c, ErrorType errors) =>
        (c is VertexClass.V01 or VertexClass.V10) == (errors == ErrorType.X);

    /// <summary>The two classes that detect such errors, in the order of their rows in the check matrix.</summary>
    public static ReadOnlySpan<VertexClass> CheckingClasses(this ErrorType errors) =>
        errors == ErrorType.X ? [VertexClass.V01, VertexClass.V10] : [VertexClass.V00, VertexClass.V11];

    /// <summary>The checking class whose views make up the correction in Algorithm 1.</summary>
    public static VertexClass OutputClass(this ErrorType errors) => errors == ErrorType.X ? VertexClass.V10 : VertexClass.V00;
}
