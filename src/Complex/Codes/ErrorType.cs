namespace ActorDecoder;

/// <summary>The kind of Pauli error to decode.</summary>
public enum ErrorType
{
    /// <summary>Bit flips, which <c>hz</c> detects at the vertices of V01 and V10.</summary>
    X,

    /// <summary>Phase flips, which <c>hx</c> detects at the vertices of V00 and V11.</summary>
    Z,
}

internal static class ErrorTypeExtensions
{
    public static ErrorType Other(this ErrorType errors) => errors == ErrorType.X ? ErrorType.Z : ErrorType.X;
}
