using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Algorithm 1 with Algorithm 3 over arrays, for the parallel and the steepest rule. Z is kept only as the views of the
/// class whose phase it is, and moves on square by square, so the work follows |Z| and not n.
/// </summary>
internal sealed class PhaseDecoder<T> : IBatchDecoder where T : unmanaged, IBinaryInteger<T>
{
    private readonly SquareComplex complex;
    private readonly VertexRule<T>[] rules;
    private readonly Preprocessing<T> preprocessing;
    private readonly SparseSum<T> mismatch;
    private readonly SquareList parts, left;
    private readonly VertexClass[] phases;
    private readonly int squares;

    public PhaseDecoder(CodeLayout code, ErrorType errors, FlipRule flip, PhaseOrder order)
    {
        complex = code.Complex;
        rules = VertexRule<T>.ForClasses(code.Local, errors, flip);
        preprocessing = new(code, errors, rules);
        mismatch = new(complex.Size);
        (parts, left, squares) = (new(complex), new(complex), code.Local.Squares);
        phases = order.Phases().ToArray();
    }

    public void Decode(DecodeJob job, CancellationToken cancel)
    {
        for (int shot = 0; shot < job.Count; shot++)
        {
            cancel.ThrowIfCancellationRequested();
            Decode(job.Options, job.Batches[0], shot);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Decode(DecoderOptions options, ShotBatch batch, int shot)
    {
        var correction = batch.Corrections[shot];
        preprocessing.Run(batch.Syndromes[shot], mismatch, correction);
        var views = mismatch.Drain(complex.Size);
        int weight = 0;
        foreach (var (_, z) in views)
            weight += Word.Weight(z);

        for (bool running = Rounds.Begin(batch, shot, weight); running;)
        {
            int before = weight;
            for (int phase = 0; phase < 4 && weight > 0; phase++)
            {
                weight = Phase(phases[phase], phases[(phase + 1) & 3], views, correction, ref batch.Outcomes[shot].Flips);
                views = mismatch.Drain(complex.Size);
            }
            running = Rounds.Continue(options, batch, shot, before, weight);
        }
    }

    // Lets each vertex of a class flip, hands what is left of Z to the next class, and returns its weight.
    // Each hot loop is compiled apart: inlined into its caller, it would leave the JIT no budget to inline its own calls.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Phase(VertexClass c, VertexClass next, ReadOnlySpan<(int, T)> views, Span<ulong> correction, ref int flips)
    {
        var rule = rules[(int)c];
        int weight = 0;
        for (int first = 0; first < views.Length; first += SquareList.Views)
        {
            foreach (var (g, z) in views.Slice(first, Math.Min(SquareList.Views, views.Length - first)))
            {
                T x = rule.Flip(z);
                if (x != T.Zero)
                {
                    flips++;
                    parts.Add(g, rule.CorrectionPart(x));
                }
                weight += Word.Weight(z ^ x);
                left.Add(g, z ^ x);
            }
            foreach (var (g, square) in parts.Take(c, VertexClass.V00))
                Bits.Flip(correction, (g * squares) + square);
            foreach (var (g, square) in left.Take(c, next))
                mismatch.Add(g, T.One << square);
        }
        return weight;
    }
}
