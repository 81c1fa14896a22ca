namespace ActorDecoder;

/// <summary>The basis in which a memory experiment prepares and measures its data.</summary>
public enum Basis
{
    /// <summary>The observables are the logical Z operators, which X errors flip.</summary>
    Z,

    /// <summary>The observables are the logical X operators, which Z errors flip.</summary>
    X,
}
