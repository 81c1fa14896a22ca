using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The baseline: min-sum belief propagation on the check matrix with all checks updated at once, and OSD-CS where that
/// does not converge. It knows nothing of vertices, and takes X and Z apart.
/// </summary>
internal sealed class BpOsdDecoder : IBatchDecoder
{
    private const int DefaultRounds = 50, Order = 10, CostStepsPerBit = 256;
    private const float Scaling = 0.625f;

    /// <summary>Stands in for infinity, which would turn into NaN at the first difference.</summary>
    private const float Certain = 1e6f;

    private readonly SparseMatrix checks;
    private readonly Lazy<OrderedStatistics> osd;
    private readonly int maxRounds;
    private readonly float[] priors, messages;
    private readonly int[] costs;
    private float[] ratios, nextRatios;

    public BpOsdDecoder(CodeLayout code, DecoderOptions options, ErrorType errors)
    {
        checks = code.CheckMatrix(errors);
        osd = new(() => OrderedStatistics.For(code, errors, Order));
        maxRounds = options.MaxRounds ?? DefaultRounds;
        var given = options.Priors!;
        priors = [.. Enumerable.Range(0, code.Qubits).Select(qubit => Prior.Ratio(Prior.Chance(given[qubit], errors)))];
        costs = [.. priors.Select(ratio => (int)MathF.Round(ratio * CostStepsPerBit))];
        (ratios, nextRatios, messages) = (new float[code.Qubits], new float[code.Qubits], new float[checks.Entries]);
    }

    /// <summary>Refuses a code on which OSD would take too much time and memory.</summary>
    public static void Check(CodeLayout code)
    {
        if (code.Qubits > Limits.OsdQubits)
            throw new InputException(
                $"bposd takes codes of up to {Limits.OsdQubits:N0} qubits, and this one has {code.Qubits:N0}; soft has no such limit");
    }

    public void Decode(DecodeJob job, CancellationToken cancel)
    {
        var batch = job.Batches[0];
        for (int shot = 0; shot < job.Count; shot++)
        {
            ref var outcome = ref batch.Outcomes[shot];
            var syndrome = batch.Syndromes[shot];
            priors.CopyTo(ratios, 0);
            Array.Clear(messages);
            bool met;
            while (!(met = Meets(syndrome)) && outcome.Rounds < maxRounds)
            {
                cancel.ThrowIfCancellationRequested();
                Propagate(syndrome);
                outcome.Rounds++;
            }
            if (met)
            {
                for (int qubit = 0; qubit < ratios.Length; qubit++)
                    batch.Corrections[shot][qubit >> 6] |= (ratios[qubit] <= 0 ? 1UL : 0) << qubit;
                continue;
            }
            outcome.Stage = DecodeStage.Osd;
            if (!osd.Value.Solve(syndrome, ratios, costs, batch.Corrections[shot]))
                outcome.Status = DecodeStatus.Inconsistent;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Meets(ReadOnlySpan<ulong> syndrome)
    {
        for (int check = 0; check < checks.Rows; check++)
        {
            bool parity = Bits.Get(syndrome, check);
            foreach (int qubit in checks[check])
                parity ^= ratios[qubit] <= 0;
            if (parity)
                return false;
        }
        return true;
    }

    /// <summary>Works on the floats' bits, whose order is that of their sizes, since branches on them would be coin tosses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propagate(ReadOnlySpan<ulong> syndrome)
    {
        float[] old = ratios, sums = nextRatios;
        priors.CopyTo(sums, 0);
        for (int check = 0, entry = 0; check < checks.Rows; entry += checks[check++].Length)
        {
            var row = checks[check];
            var said = messages.AsSpan(entry, row.Length);
            int signs = Bits.Get(syndrome, check) ? int.MinValue : 0, least = BitConverter.SingleToInt32Bits(Certain), second = least;
            for (int i = 0; i < row.Length; i++)
            {
                int heard = BitConverter.SingleToInt32Bits(said[i] = old[row[i]] - said[i]), size = heard & int.MaxValue;
                signs ^= heard;
                int lower = Lesser(least, size);
                (least, second) = (lower, Lesser(second, least ^ size ^ lower));
            }
            for (int i = 0; i < row.Length; i++)
            {
                int heard = BitConverter.SingleToInt32Bits(said[i]);
                int size = least ^ ((least ^ second) & (((heard & int.MaxValue) - least - 1) >> 31));
                sums[row[i]] += said[i] = Scaling * BitConverter.Int32BitsToSingle(size | ((signs ^ heard) & int.MinValue));
            }
        }
        (ratios, nextRatios) = (sums, old);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Lesser(int x, int y) => y + ((x - y) & ((x - y) >> 31));
}
