using System.Text;

namespace ActorDecoder.Runner;

/// <summary>
/// shots.csv: a study's only state, to which rows are only ever appended. All its other files are made from these rows.
/// </summary>
internal sealed class ShotFile : IDisposable
{
    private const string OtherHeader =
        "this is not the header that study writes, with its columns, their order and plain commas, so rows cannot be added; "
        + "give another --out";

    private readonly string path;
    private readonly FileStream file;

    // For each id and engine met in the file, the task that continues those rows, or null if none does.
    private readonly Dictionary<(string Id, string Engine), StudyTask?> owners = [];
    private readonly Dictionary<StudyTask, int> otherRevisions = [];
    private Encoding encoding = Encoding.UTF8;

    private ShotFile(string path, FileStream file) => (this.path, this.file) = (path, file);

    /// <summary>
    /// Opens or creates the file, and adds to each task its rows up to <paramref name="shots"/>. Other rows stay as they are.
    /// </summary>
    public static ShotFile Open(string path, IReadOnlyList<StudyTask> tasks, long shots, Terminal terminal)
    {
        ShotFile? opened = null;
        try
        {
            opened = new(path, new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0));
            if (!opened.file.CanSeek)
                throw new InputException($"{path}: this is a pipe, not a file");
            opened.Resume(tasks, shots, terminal);
            return opened;
        }
        catch (Exception e) when (opened is null && e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(e is IOException && File.Exists(path)
                ? $"{path}: another run may be writing this file: {e.Message}"
                : $"{path}: cannot be written: {NamedOutput.Reason(e)}", e);
        }
        catch
        {
            opened?.Dispose();
            throw;
        }
    }

    /// <summary>Saves a task's next shots, all or none, and adds them to it.</summary>
    public void Append(StudyTask task, List<ShotRow> rows)
    {
        Write(string.Concat(rows.Select(row => ShotLine.Format(task, row))));
        rows.ForEach(task.Add);
    }

    public void Dispose() => file.Dispose();

    // The last cell is a list, which can lose its end and still look whole. Only where no vertex ran is it known to be empty.
    // Any other such row is dropped, and its seed gives the same row again.
    private static bool IsSurelyWhole(string line)
    {
        try
        {
            return double.IsNaN(ShotLine.Parse(line).Row[Measure.Hops]);
        }
        catch (FormatException)
        {
            return false;
        }
    }

    private void Resume(IReadOnlyList<StudyTask> tasks, long shots, Terminal terminal)
    {
        using var input = new InputReader(file, path, isText: true);
        bool headed = false, lacksEnd = false;
        string torn = "";
        while (input.ReadLine(Limits.LineBytes, wait: true, terminal.Cancel, out var bytes) == ReadStatus.Read)
        {
            string line = Encoding.UTF8.GetString(bytes);
            lacksEnd = input.IsUnterminated;
            if (lacksEnd && (headed ? !IsSurelyWhole(line) : ShotLine.Header.StartsWith(line, StringComparison.Ordinal)))
                torn = line;
            else if (line.Trim() == ShotLine.Header)
                headed = true;
            else if (!line.AsSpan().Trim(" \t,").IsEmpty)
                Take(headed ? line : throw input.Error(OtherHeader), tasks, shots, input);
        }
        foreach (var (task, revision) in otherRevisions.Where(entry => entry.Key.Shots == 0))
            terminal.Note(new Continuation(task.Simulation.Identity, revision).Notice(task.Simulation)!);
        encoding = input.Encoding ?? encoding;
        if (torn.Length > 0)
            RowFile.DropTornLine(file, path, encoding, terminal);
        else if (lacksEnd)
            Write("\n");
        if (!headed)
            Write(ShotLine.Header + "\n");
    }

    private void Take(string line, IReadOnlyList<StudyTask> tasks, long shots, InputReader input)
    {
        try
        {
            var (id, code, engine, row) = ShotLine.Parse(line);
            if (!owners.TryGetValue((id, engine), out var task))
                owners[(id, engine)] = task = FindOwner(tasks.Where(each => each.Engine == engine), id, code);
            if (task is null || task.Shots == shots)
                return;
            if (row.Shot != task.Shots)
            {
                throw new FormatException($"this is shot {row.Shot} of its task, but shot {task.Shots} is due; "
                    + "the rows were sorted, repeated or removed");
            }
            task.Add(row);
        }
        catch (FormatException e)
        {
            throw input.Error(e.Message);
        }
    }

    private StudyTask? FindOwner(IEnumerable<StudyTask> tasks, string id, string code)
    {
        foreach (var task in tasks.Where(task => task.Shots == 0))
        {
            if (task.Recognize(id, code) is not var (identity, revision))
                continue;
            if (revision == TaskIdentity.RevisionOf(task.Simulation))
            {
                task.ContinueAs(identity);
                return task;
            }
            otherRevisions[task] = revision;
        }
        return null;
    }

    private void Write(string text) => RowFile.AppendWhole(file, path, encoding.GetBytes(text));
}
