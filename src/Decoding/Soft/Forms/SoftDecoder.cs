using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// The soft decoder over plain arrays. Each attempt has one array with the beliefs about every square. Several attempts run at
/// once, so that their vertices fill the kernel's lanes even on a small code.
/// </summary>
internal sealed class SoftDecoder : IBatchDecoder
{
    private const int ViewsAtOnce = 576;

    private readonly SoftSetup setup;
    private readonly SoftSearch search;
    private readonly ViewQueue[] queues;

    // For each phase, the qubit of each square of each view.
    private readonly int[][] qubits;

    // Their salts. A large code has only those of one view, which are those of every other.
    private readonly uint[][] salts;
    private readonly Misses[] sums;
    private readonly uint[] priorsOfView;

    public SoftDecoder(CodeLayout code, DecoderOptions options, ErrorTypes errors, int? laneCount = null)
    {
        setup = new SoftSetup(code, options, errors);
        int room = Math.Max(1, ViewsAtOnce / code.Complex.Size);
        search = new SoftSearch(setup, room);
        sums = new Misses[room + setup.Plan.WidestWave];
        priorsOfView = new uint[code.Local.Squares];
        qubits = [.. setup.Phases.Select(c => QubitsOfViews(code.Complex, c))];
        int salted = setup.Plan.IsSmall ? code.Qubits : code.Local.Squares;
        salts = [.. qubits.Select(ofPhase => Array.ConvertAll(ofPhase[..salted], setup.SaltOf))];
        queues = new ViewQueue[qubits.Length];
        for (int phase = 0; phase < queues.Length; phase++)
        {
            int lanes = laneCount ?? LaneWidths.Widest;
            var tables = ClassTables.Of(code.Local, setup.Phases[phase], errors == ErrorTypes.Both, lanes);
            queues[phase] = new ViewQueue(tables, qubits[phase], setup.Priors[0], beginsRound: phase == 0) { Sums = sums };
        }
    }

    public void Decode(DecodeJob job, CancellationToken cancel)
    {
        search.Start(job);
        while (search.BeginRound())
        {
            cancel.ThrowIfCancellationRequested();
            foreach (var attempt in search.Attempts)
            {
                if (attempt.IsNew)
                    Array.Clear(attempt.Beliefs);
            }
            for (int phase = 0; phase < queues.Length; phase++)
            {
                Speak(job, phase);
                search.EndPhase(phase, sums);
                foreach (var attempt in search.Ended)
                {
                    if (attempt.WantsDecisions)
                        ReadDecisions(job, attempt, setup.Phases[phase]);
                }
                search.EndLegs();
            }
        }
    }

    private static int[] QubitsOfViews(SquareComplex complex, VertexClass c)
    {
        var qubits = new int[complex.Squares];
        for (int g = 0, i = 0; g < complex.Size; g++)
        {
            for (int s = 0; s < complex.DegreeA * complex.DegreeB; s++)
                qubits[i++] = complex.Qubit(c, g, s);
        }
        return qubits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadDecisions(DecodeJob job, Attempt attempt, VertexClass lastSpeaker)
    {
        var vectors = MemoryMarshal.Cast<uint, Vector256<uint>>(attempt.Beliefs);
        foreach (var batch in job.Batches)
        {
            var decisions = MemoryMarshal.AsBytes(attempt.Decisions[batch.Errors]);
            int toTop = 31 - Belief.Shift(Ring.Decider(lastSpeaker, batch.Errors));
            for (int i = 0; i < vectors.Length; i++)
                decisions[i] = (byte)(vectors[i] << toTop).ExtractMostSignificantBits();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Speak(DecodeJob job, int phase)
    {
        var (c, queue) = (setup.Phases[phase], queues[phase]);
        var syndromes = job.CheckedBy(c).Syndromes;
        int points = setup.Code.Complex.Size, firstCheck = setup.Code.FirstCheck(c, 0), bits = setup.Code.CheckBits(c);
        for (int i = 0; i < search.Attempts.Count; i++)
        {
            var attempt = search.Attempts[i];
            if (!attempt.IsRunning)
                continue;
            var (order, priors) = (attempt.Order, attempt.Shot.Priors);
            var syndrome = syndromes[order.Shot];
            var view = new QueuedView { Beliefs = attempt.Beliefs, Salts = salts[phase] };
            for (int g = 0; g < points; g++)
            {
                view.Number = g;
                view.Syndrome = Bits.ReadField<uint>(syndrome, firstCheck + (g * bits), bits);
                if (!priors.IsUniform)
                    view.Priors = PriorsOfView(priors, phase, g);
                if (order.Kind == RoundKind.Randomized && setup.Plan.IsSmall)
                    view.Salts = salts[phase].AsSpan(g * priorsOfView.Length, priorsOfView.Length);
                queue.Add(view, order, sum: i);
            }
        }
        queue.Flush();
    }

    private ReadOnlySpan<uint> PriorsOfView(SquarePriors priors, int phase, int g)
    {
        var view = qubits[phase].AsSpan(g * priorsOfView.Length, priorsOfView.Length);
        for (int s = 0; s < view.Length; s++)
            priorsOfView[s] = priors[view[s]];
        return priorsOfView;
    }
}
