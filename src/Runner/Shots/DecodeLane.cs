using System.Buffers;

namespace ActorDecoder.Runner;

/// <summary>
/// One thread's batch in <c>decode</c>. With both types of error, a shot in or out is its X part and then its Z part.
/// </summary>
internal sealed class DecodeLane : IDisposable
{
    // Text takes a byte for each qubit, so it leaves in pieces and not as a whole batch.
    private const int FlushBytes = 1 << 16;

    private readonly DecodeStream run;
    private readonly DecodeJob job;
    private readonly UserShots[] halves;
    private readonly int qubits;
    private readonly int[] checks;
    private readonly ulong[] syndrome, correction, part;
    private readonly ArrayBufferWriter<byte> corrections = new(), reportLines = new();
    private readonly ShotReport report;

    public DecodeLane(DecodeStream run)
    {
        var code = run.Engine.Code;
        (this.run, qubits, checks) = (run, code.Qubits, [.. run.Types.Select(code.SyndromeLength)]);
        job = DecodeJob.Create(code, run.Options, run.Types, run.BatchSize, keepMismatch: run.Report is not null);
        halves = [.. job.Batches.Select(batch => new UserShots(code, batch))];
        (syndrome, correction) = (new ulong[Bits.WordsFor(checks.Sum())], new ulong[Bits.WordsFor(halves.Length * qubits)]);
        part = halves.Length == 1 ? [] : new ulong[Bits.WordsFor(Math.Max(qubits, checks.Max()))];
        report = new ShotReport(reportLines, run.Engine.SendsMessages);
    }

    /// <summary>Waits for one shot, and takes as many more as have come. If it throws, those before the bad one stay.</summary>
    public ReadStatus Fill(ShotReader input, CancellationToken cancel)
    {
        for (job.Count = 0; job.Count < run.BatchSize; job.Count++)
        {
            if (input.Read(syndrome, wait: job.Count == 0, cancel) is not ReadStatus.Read and var status)
                return status;
            for (int half = 0; half < halves.Length; half++)
                halves[half].SetSyndrome(job.Count, halves.Length == 1 ? syndrome : Part(half * checks[0], checks[half]));
        }
        return ReadStatus.Read;
    }

    public void Decode(CancellationToken cancel) => run.Engine.Run(job, cancel);

    /// <summary>Writes the results, and counts the shots by their status.</summary>
    public void Write(long[] statuses)
    {
        if (job.Overhead is { Envelopes: > 0 } cost)
        {
            long messages = job.Batches.Sum(batch => batch.Outcomes.Take(job.Count).Sum(shot => shot.AMessages + shot.BMessages));
            run.Traffic = (run.Traffic.Messages + messages, run.Traffic.Envelopes + cost.Envelopes, run.Traffic.Bytes + cost.EnvelopeBytes);
        }
        for (int shot = 0; shot < job.Count; shot++)
        {
            halves[0].GetCorrection(shot, correction.AsSpan(0, Bits.WordsFor(qubits)));
            if (halves.Length == 2)
            {
                correction.AsSpan(Bits.WordsFor(qubits)).Clear();
                halves[1].GetCorrection(shot, part.AsSpan(0, Bits.WordsFor(qubits)));
                foreach (int qubit in Bits.Support(part.AsSpan(0, Bits.WordsFor(qubits))))
                    Bits.Flip(correction, qubits + qubit);
            }
            ShotWriter.Write(corrections, run.Format, correction, halves.Length * qubits);
            statuses[Math.Max((int)halves[0].Outcome(shot).Status, (int)halves[^1].Outcome(shot).Status)]++;
            if (run.Report is not null)
                report.Write(job.Batches, halves, shot);
            if (shot == job.Count - 1 || corrections.WrittenCount + reportLines.WrittenCount >= FlushBytes)
                Flush();
        }
    }

    public void Dispose() => report.Dispose();

    private void Flush()
    {
        run.Output.Write(corrections.WrittenSpan);
        run.Report?.Write(reportLines.WrittenSpan);
        corrections.ResetWrittenCount();
        reportLines.ResetWrittenCount();
    }

    private Span<ulong> Part(int offset, int length)
    {
        var words = part.AsSpan(0, Bits.WordsFor(length));
        words.Clear();
        for (int bit = 0; bit < length; bit += 64)
            words[bit >> 6] = Bits.ReadField<ulong>(syndrome, offset + bit, length - bit);
        return words;
    }
}
