using System.Buffers;
using System.Text.Json;

namespace ActorDecoder.Runner;

/// <summary>Writes the report of <c>decode</c>: a line of JSON for each shot.</summary>
/// <param name="output">Takes the lines.</param>
/// <param name="messages">Whether the engine counts messages.</param>
internal sealed class ShotReport(ArrayBufferWriter<byte> output, bool messages) : IDisposable
{
    private readonly Utf8JsonWriter json = new(output);

    public static string Word(DecodeStatus status) => status switch
    {
        DecodeStatus.Converged => "converged",
        DecodeStatus.Stalled => "stalled",
        DecodeStatus.RoundLimit => "round_limit",
        _ => "inconsistent",
    };

    /// <summary>Writes one shot. With both types of error, the totals stand at the top and each half under its own key.</summary>
    public void Write(ShotBatch[] batches, UserShots[] halves, int shot)
    {
        json.WriteStartObject();
        if (halves is [var only])
        {
            WriteFields(only.Outcome(shot), batches[0].Mismatch![shot]);
        }
        else
        {
            WriteFields(Outcomes.Join(halves[0].Outcome(shot), halves[1].Outcome(shot)), mismatch: null);
            for (int half = 0; half < halves.Length; half++)
            {
                json.WriteStartObject(half == 0 ? "x"u8 : "z"u8);
                WriteFields(halves[half].Outcome(shot), batches[half].Mismatch![shot]);
                json.WriteEndObject();
            }
        }
        json.WriteEndObject();
        json.Flush();
        json.Reset();
        output.Write("\n"u8);
    }

    public void Dispose() => json.Dispose();

    private void WriteFields(in Outcome outcome, List<int>? mismatch)
    {
        json.WriteString("status"u8, Word(outcome.Status));
        json.WriteString(
            "stage"u8, outcome.Stage switch { DecodeStage.Local => "local"u8, DecodeStage.Restart => "restart"u8, _ => "osd"u8 });
        json.WriteNumber("rounds"u8, outcome.Rounds);
        json.WriteNumber("flips"u8, outcome.Flips);
        if (mismatch is not null)
        {
            json.WriteStartArray("mismatch"u8);
            foreach (int weight in mismatch)
                json.WriteNumberValue(weight);
            json.WriteEndArray();
        }
        if (!messages)
            return;
        json.WriteNumber("a_messages"u8, outcome.AMessages);
        json.WriteNumber("b_messages"u8, outcome.BMessages);
        json.WriteNumber("bits"u8, outcome.Bits);
        json.WriteNumber("hops"u8, outcome.Hops);
    }
}
