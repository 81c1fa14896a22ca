using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>What running a job cost beyond the model's edge messages. Unlike those, it depends on batching and placement.</summary>
internal sealed class Overhead
{
    /// <summary>Calls from the coordinator to a vertex, and the replies.</summary>
    public long ControlMessages { get; set; }

    /// <summary>Network messages between nodes.</summary>
    public long Envelopes { get; set; }

    public long EnvelopeBytes { get; set; }
}

/// <summary>An engine's unit of work: a batch of shots of one or both types of error. It can be refilled and run again.</summary>
/// <param name="Options">The decoder, with any priors in the layout's order of qubits.</param>
/// <param name="Batches">One batch, or the X batch and then the Z batch of the same shots.</param>
internal sealed record DecodeJob(DecoderOptions Options, ShotBatch[] Batches)
{
    private static readonly ConditionalWeakTable<QuantumCode, ConditionalWeakTable<Priors, Priors>> LayoutPriors = [];

    /// <summary>The shots in use, from the first row on.</summary>
    public int Count { get; set; } = Batches[0].Outcomes.Length;

    public Overhead Overhead { get; init; } = new();

    /// <summary>Memory for the vertices' inputs, which lasts until the job is run again.</summary>
    public WordArena Inputs { get; } = new();

    /// <summary>Called after each step of an engine that sends messages. Its reports then carry every vertex's own tallies.</summary>
    public Action<StepPlan>? Observer { get; init; }

    /// <summary>The one type of error, or null for both.</summary>
    public ErrorType? Errors => Batches.Length == 1 ? Batches[0].Errors : null;

    /// <summary>An empty job for options as the user gave them.</summary>
    public static DecodeJob Create(QuantumCode code, DecoderOptions options, IEnumerable<ErrorType> types, int capacity, bool keepMismatch = false)
    {
        // Engines reuse a decoder while the options are equal, so the same priors must give the same object.
        if (code.Order is { } order && options.Priors is { } priors)
            options = options with { Priors = LayoutPriors.GetOrCreateValue(code).GetValue(priors, given => given.Reordered(order.UserQubit)) };
        return new(options, [.. types.Select(errors => new ShotBatch(code.Layout, errors, capacity, keepMismatch))]);
    }

    /// <summary>The batch whose errors class <paramref name="c"/> checks.</summary>
    public ShotBatch CheckedBy(VertexClass c) => Batches[c.Checks(Batches[0].Errors) ? 0 : 1];

    /// <summary>The job itself, or its two halves where the decoder takes them apart.</summary>
    public IEnumerable<DecodeJob> IndependentParts() =>
        Batches.Length == 1 || Options.Decoder == DecoderKind.Soft ? [this] : Batches.Select(batch => this with { Batches = [batch] });

    public void ClearResults()
    {
        Inputs.Recycle();
        (Overhead.ControlMessages, Overhead.Envelopes, Overhead.EnvelopeBytes) = (0, 0, 0);
        foreach (var batch in Batches)
            batch.ClearResults(Count);
    }
}
