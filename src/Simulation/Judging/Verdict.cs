namespace ActorDecoder;

/// <summary>How a shot is judged. All but <see cref="Success"/> count as failures, and a later member is the worse one.</summary>
public enum Verdict
{
    /// <summary>Error + correction is a sum of stabilizers. For a model, every observable is predicted.</summary>
    Success,

    /// <summary>The correction has the syndrome, but the code is too large to tell what it leaves.</summary>
    Undetermined,

    /// <summary>The correction has the syndrome, and leaves a logical operator.</summary>
    Logical,

    /// <summary>The decoder stalled or was cut off, or the correction does not have the syndrome.</summary>
    Stalled,
}
