using System.Buffers;
using System.Text.Json;

namespace ActorDecoder.Runner;

/// <summary>Writes the report of <c>decode</c>: a line of JSON for each shot.</summary>
internal sealed class ShotReport : IDisposable
{
    private const int FlushBytes = 1 << 16;

    private readonly Stream stream;
    private readonly bool countsMessages;
    private readonly ArrayBufferWriter<byte> lines = new();
    private readonly Utf8JsonWriter json;

    /// <param name="stream">Takes the lines, and stays open.</param>
    /// <param name="countsMessages">Whether the engine counts messages.</param>
    public ShotReport(Stream stream, bool countsMessages)
    {
        this.stream = stream;
        this.countsMessages = countsMessages;
        json = new Utf8JsonWriter(lines);
    }

    public static string Word(DecodeStatus status) => status switch
    {
        DecodeStatus.Converged => "converged",
        DecodeStatus.Stalled => "stalled",
        DecodeStatus.RoundLimit => "round_limit",
        _ => "inconsistent",
    };

    /// <summary>Writes a code's shot of one type of error.</summary>
    public void WriteCorrection(in Outcome outcome, List<int> mismatch)
    {
        json.WriteStartObject();
        WriteCodeFields(outcome, mismatch);
        EndLine();
    }

    /// <summary>Writes a code's shot of both types: the totals at the top, and each half under its own key.</summary>
    public void WriteBoth(in Outcome total, (Outcome Outcome, List<int> Mismatch) x, (Outcome Outcome, List<int> Mismatch) z)
    {
        json.WriteStartObject();
        WriteCodeFields(total, mismatch: null);
        json.WriteStartObject("x"u8);
        WriteCodeFields(x.Outcome, x.Mismatch);
        json.WriteEndObject();
        json.WriteStartObject("z"u8);
        WriteCodeFields(z.Outcome, z.Mismatch);
        json.WriteEndObject();
        EndLine();
    }

    /// <summary>Writes a model's shot, with the faults that the decoder chose.</summary>
    public void WritePrediction(in Outcome outcome, ReadOnlySpan<ulong> faults)
    {
        json.WriteStartObject();
        WriteProgress(outcome);
        json.WriteStartArray("faults"u8);
        foreach (int fault in Bits.Support(faults))
            json.WriteNumberValue(fault);
        json.WriteEndArray();
        if (countsMessages)
        {
            json.WriteNumber("messages"u8, outcome.Messages.Total);
            WritePayload(outcome);
        }
        EndLine();
    }

    /// <summary>Passes all lines on to the stream.</summary>
    public void Flush()
    {
        if (lines.WrittenCount > 0)
            stream.Write(lines.WrittenSpan);
        lines.ResetWrittenCount();
    }

    public void Dispose() => json.Dispose();

    private void WriteCodeFields(in Outcome outcome, List<int>? mismatch)
    {
        WriteProgress(outcome);
        json.WriteNumber("flips"u8, outcome.Flips);
        if (mismatch is not null)
        {
            json.WriteStartArray("mismatch"u8);
            foreach (int weight in mismatch)
                json.WriteNumberValue(weight);
            json.WriteEndArray();
        }
        if (countsMessages)
        {
            json.WriteNumber("a_messages"u8, outcome.AMessages);
            json.WriteNumber("b_messages"u8, outcome.BMessages);
            WritePayload(outcome);
        }
    }

    private void WriteProgress(in Outcome outcome)
    {
        var stage = outcome.Stage switch
        {
            DecodeStage.Local => "local"u8,
            DecodeStage.Restart => "restart"u8,
            _ => "osd"u8,
        };
        json.WriteString("status"u8, Word(outcome.Status));
        json.WriteString("stage"u8, stage);
        json.WriteNumber("rounds"u8, outcome.Rounds);
    }

    private void WritePayload(in Outcome outcome)
    {
        json.WriteNumber("bits"u8, outcome.Bits);
        json.WriteNumber("hops"u8, outcome.Hops);
    }

    private void EndLine()
    {
        json.WriteEndObject();
        json.Flush();
        json.Reset();
        lines.Write("\n"u8);
        if (lines.WrittenCount >= FlushBytes)
            Flush();
    }
}
