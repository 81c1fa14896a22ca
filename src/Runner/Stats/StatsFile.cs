using System.Text;

namespace ActorDecoder.Runner;

/// <summary>
/// A sinter CSV that a run continues and appends to, and that no other run may write meanwhile. A pipe only takes the rows.
/// </summary>
internal sealed class StatsFile : IDisposable
{
    private readonly HashSet<string> tasksWithRows = [];
    private readonly string name;
    private readonly OutputFile? pipe;
    private readonly FileStream? file, guard;
    private SavedTasks earlier = new();
    private Encoding encoding = Encoding.UTF8;

    private StatsFile(string name, OutputFile pipe) => (this.name, this.pipe) = (name, pipe);

    private StatsFile(string name, FileStream file, FileStream guard) => (this.name, this.file, this.guard) = (name, file, guard);

    /// <summary>The tasks that the file held when it was opened.</summary>
    public IReadOnlyList<TaskIdentity> Identities { get; private set; } = [];

    /// <summary>
    /// Opens or creates the file, and drops a torn last line. A file that is no sinter CSV is refused, and left as it is.
    /// </summary>
    public static StatsFile Open(string path, Terminal terminal)
    {
        var stats = Connect(path, terminal);
        try
        {
            if (stats.file is { } file)
                stats.Resume(file, terminal);
            else
                stats.Write(StatsColumns.Header + "\n");
            return stats;
        }
        catch
        {
            stats.Dispose();
            throw;
        }
    }

    /// <summary>What the file held of a task when it was opened.</summary>
    public Totals Earlier(TaskStats task)
    {
        if (earlier.Find(task.StrongId) is not { } saved)
            return default;
        if (saved.IsRepeated)
        {
            throw new InputException($"{name}: {saved.Repetition}, so it cannot be continued; "
                + "keep the rows of only one of those runs, or give another --seed or --out");
        }
        var stats = saved.Stats;
        var totals = stats.ToTotals();
        return totals.Errors == stats.Errors ? totals : throw new InputException(
            $"{name}: the task {task.ShortId()} has {stats.Errors} errors, "
            + $"but its counts stalled, logical and undetermined sum to {totals.Errors}; give another --out");
    }

    /// <summary>Appends a row for some new shots of a task: whole, or not at all.</summary>
    public void Append(TaskStats row)
    {
        if (!tasksWithRows.Contains(row.StrongId))
            row.Counts[SavedTask.FirstShotsKey] = 1;
        Write(StatsColumns.Format(row));
        tasksWithRows.Add(row.StrongId);
    }

    public void Dispose()
    {
        pipe?.Commit();
        pipe?.Dispose();
        file?.Dispose();
        guard?.Dispose();
    }

    private static StatsFile Connect(string path, Terminal terminal)
    {
        if (OutputFile.IsStandardOutput(path) || Directory.Exists(path) || OutputFile.IsDevice(path))
            return new(path, OutputFile.Create(path, terminal));
        FileStream? file = null;
        try
        {
            string target = OutputFile.Target(path);
            if (!OutputFile.IsDevice(target))
            {
                file = new FileStream(target, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
                if (file.CanSeek)
                    return new(path, file, Guard(path, target));
            }

            // Held open for reading too, a named pipe would never report that its reader has left.
            using var held = file;
            return new(path, OutputFile.Create(path, terminal));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or InputException)
        {
            file?.Dispose();
            throw e as InputException ?? new InputException($"{path}: cannot be written: {NamedOutput.Reason(e)}", e);
        }
    }

    // A lock on the file itself would keep `plot` from reading it during a run.
    // The system releases this one if the run is killed.
    private static FileStream Guard(string path, string target)
    {
        string guard = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetFileName(target)}.lock");
        try
        {
            return new FileStream(
                guard, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException e) when (File.Exists(guard))
        {
            throw new InputException(
                $"{path}: another run is writing this file; wait for it, or give this run another --out and --seed", e);
        }
    }

    private void Resume(FileStream existing, Terminal terminal)
    {
        var content = StatsReader.Read(existing, name, terminal.Cancel);
        if (content.Columns is { AreOurs: false })
            throw new InputException(
                $"{name}: rows cannot be added, since the header is not {StatsColumns.Header}; give another --out");
        encoding = content.Encoding;
        earlier = content.Saved;
        Identities = [.. content.Tasks.Select(task => task.Identity)];
        tasksWithRows.UnionWith(content.Tasks.Select(task => task.StrongId));
        if (earlier.All.FirstOrDefault(task => task.IsRepeated) is { } repeated)
            terminal.Note($"Warning: {name}: {repeated.Repetition}. Sums over the rows of this file count them again.");
        if (content.IsTorn)
            RowFile.DropTornLine(existing, name, encoding, terminal);
        Write((content is { IsUnterminated: true, IsTorn: false } ? "\n" : "")
            + (content.Columns is null ? StatsColumns.Header + "\n" : ""));
    }

    private void Write(string text)
    {
        if (file is null)
            pipe!.Stream.Write(encoding.GetBytes(text));
        else
            RowFile.AppendWhole(file, name, encoding.GetBytes(text));
    }
}
