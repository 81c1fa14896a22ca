namespace ActorDecoder.Decoding;

/// <summary>How the vertices apply the rule in a round.</summary>
internal enum RoundKind : byte
{
    /// <summary>Plain belief propagation.</summary>
    Plain,

    /// <summary>
    /// A vertex whose syndrome is met by the decisions that it heard takes them as its own, and computes nothing.
    /// Most light errors are corrected in such rounds, by the few vertices that see something wrong.
    /// </summary>
    Quick,

    /// <summary>A quick round that is a shot's first, so that the class that begins it has heard nothing.</summary>
    Opening,

    /// <summary>With a random factor on each prior, and with memory, so as to escape what trapped the leg before.</summary>
    Randomized,
}

/// <summary>All that the vertices are told of one <see cref="Attempt"/> in one round.</summary>
/// <param name="Shot">The shot's number in its job.</param>
/// <param name="Kind">How the rule is applied.</param>
/// <param name="NoneQuiet">Whether an error is likelier than none on some square, so that every vertex must speak.</param>
/// <param name="Seed">What a randomized round draws its factors from. It is the same throughout a leg.</param>
internal readonly record struct RoundOrder(ushort Shot, RoundKind Kind, bool NoneQuiet, uint Seed);
