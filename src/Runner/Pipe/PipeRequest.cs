using System.Runtime.InteropServices;

namespace ActorDecoder.Runner;

/// <summary>A request of a <see cref="PipeSession"/>, and the layout of its reply.</summary>
/// <remarks>
/// A request starts with two 32-bit numbers: the number of shots, and 1 if stats are wanted. Three tables follow, each as the
/// bytes of one row in 32 bits and then a row for each shot: the shots in b8, their erasures, and their probabilities. The rows
/// of the last two may be empty. The reply is the answers in b8, and then a <see cref="ShotStats"/> for each shot if wanted.
/// </remarks>
internal sealed class PipeRequest
{
    private readonly bool wantsStats;
    private readonly int answerBytes;
    private readonly Table shots, erasures, probabilities;

    public PipeRequest(ReadOnlyMemory<byte> message, DecodeTask task)
    {
        answerBytes = BytesFor(task.Output.Bits);
        Count = TakeNumber(ref message);
        wantsStats = TakeNumber(ref message) == 1;
        shots = TakeTable(ref message);
        erasures = TakeTable(ref message);
        probabilities = TakeTable(ref message);
    }

    /// <summary>A request for one shot in which nothing happened.</summary>
    public PipeRequest(DecodeTask task)
    {
        answerBytes = BytesFor(task.Output.Bits);
        Count = 1;
        int shotBytes = BytesFor(task.Input.Bits);
        shots = new Table(new byte[shotBytes], shotBytes);
    }

    /// <summary>The number of shots.</summary>
    public int Count { get; }

    /// <summary>Whether the shots come with erasures or probabilities.</summary>
    public bool HasPriors => erasures.RowBytes > 0 || probabilities.RowBytes > 0;

    public int ReplyBytes => checked(Count * (answerBytes + (wantsStats ? ShotStats.Bytes : 0)));

    /// <summary>Puts a shot into a row of a batch.</summary>
    /// <param name="shot">The shot's number in the request.</param>
    /// <param name="batch">The batch.</param>
    /// <param name="row">The row.</param>
    /// <param name="scratch">A <see cref="Bits"/> vector of a shot's length, whose last bytes are zero.</param>
    public void CopyShot(int shot, StreamBatch batch, int row, Span<ulong> scratch)
    {
        shots[shot].CopyTo(MemoryMarshal.AsBytes(scratch));
        batch.SetShot(row, scratch);
    }

    /// <summary>Puts a shot's own priors into a row. An erasure counts over a probability.</summary>
    public void CopyPriors(int shot, ShotPriorReader reader, ShotPriors priors, int row)
    {
        priors.Clear(row);
        reader.AddProbabilities(probabilities[shot], priors, row);
        reader.AddErasures(erasures[shot], priors, row);
    }

    /// <summary>Puts the result of a decoded row into a shot's place in the reply.</summary>
    public void CopyResult(StreamBatch batch, int row, Span<byte> reply, int shot)
    {
        MemoryMarshal.AsBytes(batch.Answer(row))[..answerBytes].CopyTo(reply[(shot * answerBytes)..]);
        if (wantsStats)
            MemoryMarshal.Write(reply[((Count * answerBytes) + (shot * ShotStats.Bytes))..], new ShotStats(batch.Outcome(row)));
    }

    private static int BytesFor(int bits) => (bits + 7) / 8;

    private static int TakeNumber(ref ReadOnlyMemory<byte> rest)
    {
        int number = MemoryMarshal.Read<int>(rest.Span);
        rest = rest[sizeof(int)..];
        return number;
    }

    private Table TakeTable(ref ReadOnlyMemory<byte> rest)
    {
        int rowBytes = TakeNumber(ref rest);
        var table = new Table(rest[..(Count * rowBytes)], rowBytes);
        rest = rest[(Count * rowBytes)..];
        return table;
    }

    private readonly record struct Table(ReadOnlyMemory<byte> Rows, int RowBytes)
    {
        public ReadOnlySpan<byte> this[int shot] => Rows.Span.Slice(shot * RowBytes, RowBytes);
    }

    /// <summary>How a shot went, laid out as Python reads it.</summary>
    [StructLayout(LayoutKind.Sequential, Size = Bytes)]
    private readonly struct ShotStats(Outcome outcome)
    {
        public const int Bytes = 32;

        public readonly DecodeStatus Status = outcome.Status;
        public readonly DecodeStage Stage = outcome.Stage;
        public readonly int Rounds = outcome.Rounds;
        public readonly int Hops = outcome.Hops;
        public readonly long Messages = outcome.Messages.Total;
        public readonly long Bits = outcome.Bits;
    }
}
