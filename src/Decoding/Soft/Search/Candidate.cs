namespace ActorDecoder.Decoding;

/// <summary>A correction of both types of error, as a bit for each square. A type that is not decoded stays empty.</summary>
internal sealed class Candidate(int squares)
{
    public ulong[] X { get; } = new ulong[Bits.WordsFor(squares)];

    public ulong[] Z { get; } = new ulong[Bits.WordsFor(squares)];

    public Span<ulong> this[ErrorType errors] => errors == ErrorType.X ? X : Z;

    public bool IsSameAs(Candidate other) => X.AsSpan().SequenceEqual(other.X) && Z.AsSpan().SequenceEqual(other.Z);

    public void CopyTo(Candidate other)
    {
        X.AsSpan().CopyTo(other.X);
        Z.AsSpan().CopyTo(other.Z);
    }

    public void Clear()
    {
        Array.Clear(X);
        Array.Clear(Z);
    }
}
