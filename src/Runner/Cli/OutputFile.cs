using System.CommandLine;
using System.Text;

namespace ActorDecoder.Runner;

/// <summary>
/// A destination for results. A file is written under a temporary name and takes its place at <see cref="Commit"/>,
/// so a failed run leaves the old one as it was. Pipes, devices and standard output are written as they are.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly string name;
    private readonly FileStream? file;
    private readonly string? replaces;
    private readonly bool wasEmpty;
    private bool ended;

    private OutputFile(string name, Stream stream) => (this.name, Stream) = (name, stream);

    private OutputFile(string name, FileStream file, string? replaces) : this(name, new NamedOutput(file, name))
    {
        (this.file, this.replaces, wasEmpty) = (file, replaces, file.CanSeek && file.Length == 0);
        AppDomain.CurrentDomain.ProcessExit += Abandon;
    }

    /// <summary>Unbuffered and not seekable. Disposing it does nothing.</summary>
    public Stream Stream { get; }

    public static bool IsStandardOutput(string? path) => path is null or "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1";

    public static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        || path.StartsWith("/proc/", StringComparison.Ordinal);

    /// <summary>Refuses an output that would replace one of the command's inputs, or another of its outputs.</summary>
    public static void CheckApart(ParseResult args, Flag<string>[] read, Flag<string>[] written)
    {
        // A built-in code's name is no file, and an output may well be called after it.
        List<Flag<string>> taken =
            [.. read.Where(flag => File.Exists(flag.OrNull(args)) && !QuantumCode.BuiltInNames.Contains(flag.Value(args)))];
        foreach (var flag in written)
        {
            if (taken.Find(other => AreSameFile(other.OrNull(args), flag.OrNull(args))) is { } same)
                throw new InputException(
                    $"{same.Name} and {flag.Name} are the same file, {flag.Value(args)}; give {flag.Name} another name");
            taken.Add(flag);
        }
    }

    /// <summary>
    /// Opens a path, or standard output for null or "-". Call it before long work, so that a bad path is refused at once.
    /// </summary>
    public static OutputFile Create(string? path, Terminal terminal)
    {
        if (path is null || IsStandardOutput(path))
            return new("standard output", terminal.Out);

        // Opened anew, a redirected standard error would have a position of its own, and messages would overwrite it.
        if (path is "/dev/stderr" or "/dev/fd/2")
            return new(path, new NamedOutput(Console.OpenStandardError(), path));
        if (Directory.Exists(path))
            throw new InputException($"{path}: this is a folder, not a file; name a file in it");
        try
        {
            return Open(path, terminal);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: cannot be written: {NamedOutput.Reason(e)}", e);
        }
    }

    /// <summary>Makes a folder for results, with its parents.</summary>
    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{path}: cannot be made a folder: {(File.Exists(path) ? "it is a file" : NamedOutput.Reason(e))}", e);
        }
    }

    /// <summary>Writes a whole text file in UTF-8.</summary>
    public static void WriteText(string? path, Terminal terminal, string text)
    {
        using var output = Create(path, terminal);
        output.Stream.Write(Encoding.UTF8.GetBytes(text));
        output.Commit();
    }

    /// <summary>The full path of the file that a path leads to, through any symbolic links at its end.</summary>
    public static string Target(string path)
    {
        var info = new FileInfo(path);
        return info.LinkTarget is null ? info.FullName : info.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>Makes the output final. Flush any writer on <see cref="Stream"/> first.</summary>
    public void Commit()
    {
        try
        {
            if (replaces is not null)
            {
                file!.Dispose();
                File.Move(file.Name, replaces, overwrite: true);
            }
            ended = true;
        }
        catch (Exception e) when (NamedOutput.IsWriteFailure(e))
        {
            throw NamedOutput.Failure(name, e);
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= Abandon;
        Abandon(null, EventArgs.Empty);
        file?.Dispose();
    }

    private static bool AreSameFile(string? first, string? second) =>
        first is not (null or "-") && second is not (null or "-") && !IsDevice(first) && !IsDevice(second)
        && Target(first) == Target(second);

    private static OutputFile Open(string path, Terminal terminal)
    {
        bool descriptor = path.StartsWith("/dev/fd/", StringComparison.Ordinal)
            || path.StartsWith("/proc/self/fd/", StringComparison.Ordinal);
        string target = descriptor ? path : Target(path);
        bool exists = File.Exists(target);
        if (exists || descriptor)
        {
            // Renaming over a pipe or a device would destroy it. .NET cannot tell a device from an empty file, but
            // neither has contents to lose. A named pipe blocks here until it has a reader.
            var existing = terminal.Interruptibly(() =>
                new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, 0));
            if (descriptor && existing.CanSeek)
                existing.Seek(0, SeekOrigin.End);
            if (descriptor || !existing.CanSeek || existing.Length == 0)
                return new(path, existing, replaces: null);
            existing.Dispose();
        }
        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".actor-decoder-{Path.GetRandomFileName()}.tmp");
        var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, 0);
        if (exists && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
        return new(path, file, target);
    }

    private void Abandon(object? sender, EventArgs e)
    {
        if (file is null || Interlocked.Exchange(ref ended, true))
            return;
        if (replaces is not null)
            File.Delete(file.Name);
        else if (wasEmpty && file.Length > 0)
            file.SetLength(0);
    }
}
