using System.Buffers;
using System.Text;
using System.Text.Json;

namespace ActorDecoder.Runner;

/// <summary>
/// The failed shots of <c>simulate</c> as JSON Lines. A run adds to the file, and leaves out the shots that it already has.
/// Errors and syndromes are drawn again from the shot's number, so nothing but that number has to come from a worker.
/// </summary>
internal sealed class FailedShotFile : IDisposable
{
    private const string IdKey = "strong_id", ShotKey = "shot";

    private static readonly byte[] LineStart = Encoding.UTF8.GetBytes($"{{\"{IdKey}\":");

    private readonly string path;
    private readonly FileStream file;
    private readonly Dictionary<string, HashSet<long>> earlier = [];
    private Encoding encoding = Encoding.UTF8;

    private FailedShotFile(string path, FileStream file) => (this.path, this.file) = (path, file);

    /// <summary>Opens or creates the file. One that holds anything else is refused, and left as it is.</summary>
    public static FailedShotFile Open(string path, Terminal terminal)
    {
        string notAFile = $"{path}: --failed-shots needs an ordinary file, which a later run can add to";
        if (OutputFile.IsStandardOutput(path) || OutputFile.IsDevice(path) || Directory.Exists(path))
            throw new InputException(notAFile);
        FailedShotFile opened;
        try
        {
            opened = new(path, new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be written: {NamedOutput.Reason(e)}", e);
        }
        try
        {
            if (!opened.file.CanSeek)
                throw new InputException(notAFile);
            opened.ReadEarlier(terminal);
            return opened;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    /// <summary>Appends a line for each of some failed shots of a task.</summary>
    public void Append(SimulationTask task, TaskIdentity identity, IEnumerable<(long Shot, CountedFailure Failure)> failures)
    {
        const int BytesPerWrite = 1 << 20;
        var known = earlier.GetValueOrDefault(identity.StrongId) ?? [];
        var lines = new ArrayBufferWriter<byte>();
        foreach (var (shot, failure) in failures.Where(each => !known.Contains(each.Shot)))
        {
            WriteLine(lines, task, identity, shot, failure.Verdict);
            if (lines.WrittenCount < BytesPerWrite)
                continue;
            Write(lines.WrittenSpan);
            lines.ResetWrittenCount();
        }
        Write(lines.WrittenSpan);
    }

    public void Dispose() => file.Dispose();

    private static void WriteLine(
        ArrayBufferWriter<byte> lines, SimulationTask task, TaskIdentity identity, long shot, Verdict verdict)
    {
        var sampled = task.Rebuild(shot);
        using (var json = new Utf8JsonWriter(lines))
        {
            json.WriteStartObject();
            json.WriteString(IdKey, identity.StrongId);
            json.WriteString("decoder", identity.Decoder);
            json.WritePropertyName("metadata");
            identity.Metadata.WriteTo(json);
            json.WriteNumber(ShotKey, shot);
            json.WriteString("verdict", verdict.Word());
            WriteLists(json, "error", sampled.Errors);
            WriteLists(json, "syndrome", sampled.Syndromes);
            if (sampled.Erased is { } erased)
                WriteLists(json, "erased", [erased]);
            json.WriteEndObject();
        }
        lines.Write("\n"u8);
    }

    // A shot with one type of error and no cycles has a plain list.
    private static void WriteLists(Utf8JsonWriter json, string key, int[][] lists)
    {
        json.WritePropertyName(key);
        if (lists.Length > 1)
            json.WriteStartArray();
        foreach (int[] list in lists)
        {
            json.WriteStartArray();
            foreach (int index in list)
                json.WriteNumberValue(index);
            json.WriteEndArray();
        }
        if (lists.Length > 1)
            json.WriteEndArray();
    }

    private static (string Id, long Shot)? Parse(ReadOnlySpan<byte> line)
    {
        try
        {
            var shot = JsonElement.Parse(line);
            return (shot.GetProperty(IdKey).GetString() ?? "", shot.GetProperty(ShotKey).GetInt64());
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return null;
        }
    }

    private void ReadEarlier(Terminal terminal)
    {
        using var input = new InputReader(file, path, isText: true);
        bool isTorn = false, lacksEnd = false;
        while (input.ReadLine(Limits.FailedShotBytes, wait: true, terminal.Cancel, out var line) == ReadStatus.Read)
        {
            lacksEnd = input.IsUnterminated && !line.IsEmpty;
            if (line.Trim(" \t"u8).IsEmpty)
                continue;
            if (Parse(line) is var (id, shot))
            {
                earlier.TryAdd(id, []);
                earlier[id].Add(shot);
                continue;
            }
            isTorn = lacksEnd && line.CommonPrefixLength(LineStart) == Math.Min(line.Length, LineStart.Length);
            if (!isTorn)
                throw input.Error("this is no failed shot as simulate writes them; give another --failed-shots");
        }
        encoding = input.Encoding ?? encoding;
        if (isTorn)
            RowFile.DropTornLine(file, path, encoding, terminal);
        else if (lacksEnd)
            Write("\n"u8);
    }

    private void Write(ReadOnlySpan<byte> utf8) =>
        RowFile.AppendWhole(file, path, Encoding.Convert(Encoding.UTF8, encoding, utf8.ToArray()));
}
