using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>What Algorithms 2 and 3 share on both engines: the order of the phases, the loop conditions and the ending.</summary>
internal static class Rounds
{
    public static ReadOnlySpan<VertexClass> Phases(this PhaseOrder order) =>
        order == PhaseOrder.Paper
            ? [VertexClass.V00, VertexClass.V01, VertexClass.V10, VertexClass.V11]
            : [VertexClass.V00, VertexClass.V01, VertexClass.V11, VertexClass.V10];

    /// <summary>The class whose phase follows that of <paramref name="c"/>.</summary>
    public static VertexClass After(this PhaseOrder order, VertexClass c) =>
        order.Phases()[(order.Phases().IndexOf(c) + 1) % 4];

    /// <summary>Records a shot's first |Z|, and tells whether it needs a round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Begin(ShotBatch batch, int shot, int weight)
    {
        batch.Mismatch?[shot].Add(weight);
        return weight > 0;
    }

    /// <summary>
    /// Records a round that took |Z| from <paramref name="before"/> to <paramref name="after"/>, and tells whether another
    /// follows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Continue(DecoderOptions options, ShotBatch batch, int shot, int before, int after)
    {
        ref var outcome = ref batch.Outcomes[shot];
        batch.Mismatch?[shot].Add(after);
        outcome.Rounds++;
        if (after == 0)
            return false;

        // Every flip lowers |Z|, so the same weight means that nothing flipped.
        if (after < before && outcome.Rounds != options.MaxRounds)
            return true;
        outcome.Status = after < before ? DecodeStatus.RoundLimit : DecodeStatus.Stalled;
        return false;
    }

    /// <summary>The last two steps: the output class is sent its neighbours' parts of the flips, and reports them.</summary>
    public static IEnumerable<StepPlan> Postprocessing(ComplexSteps steps, ErrorType errors)
    {
        var output = errors.OutputClass();
        yield return steps.Plan(StepKind.Gather, wakeHolders: [output.AcrossA(), output.AcrossB()]);
        yield return steps.Plan(StepKind.Output, output);
        if (steps.IsDrawnAtVertices)
            yield return steps.Plan(StepKind.Residual);
    }
}
