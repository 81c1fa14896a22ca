using System.Collections;
using System.Runtime.InteropServices;
using ActorDecoder.Actors;

namespace ActorDecoder.Runner;

/// <summary>What the tool does to its own process.</summary>
internal static class OwnProcess
{
    /// <summary>
    /// The start of a command line that runs this tool. An installed tool is an executable of its own. Under <c>dotnet</c>, or
    /// inside another program, the runtime's host must run it.
    /// </summary>
    public static string[] Command()
    {
        if (Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) == CommandLine.ToolName)
            return [path];
        string root = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        return [Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"), typeof(OwnProcess).Assembly.Location];
    }

    /// <summary>
    /// Starts this tool over with more environment variables, in the same process, so that its id, its streams and its signals
    /// stay. It returns only if all of them are set already, or if the system cannot do that.
    /// </summary>
    public static void RestartWith(IReadOnlyDictionary<string, string> variables, string[] args)
    {
        string[] missing = [.. variables.Keys.Where(name => Environment.GetEnvironmentVariable(name) is null)];
        if (missing.Length == 0 || OperatingSystem.IsWindows())
            return;
        string[] added =
            [.. missing.Select(name => $"{name}={variables[name]}"), $"{RuntimeOptions.AddedNames}={string.Join(' ', missing)}"];
        var present = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>().Select(entry => $"{entry.Key}={entry.Value}");
        nint[] command = CStrings([.. Command(), .. args]);
        DeleteDiagnosticsFiles();
        _ = Execute(command[0], command, CStrings([.. present, .. added]));
    }

    /// <summary>Ends this process when its parent ends, which closes <paramref name="input"/>.</summary>
    public static void EndWithParent(Stream input)
    {
        // A frozen worker would never see its input close. Linux can kill even that one.
        const int SetParentDeathSignal = 1, Kill = 9;
        if (OperatingSystem.IsLinux())
            _ = ControlProcess(SetParentDeathSignal, Kill, 0, 0, 0);

        void ExitAtEndOfInput()
        {
            input.CopyTo(Stream.Null);
            Environment.Exit(ExitCode.Done);
        }
        new Thread(ExitAtEndOfInput) { IsBackground = true }.Start();
    }

    // A list of texts as C has them, with a null at its end.
    private static nint[] CStrings(string[] texts) => [.. texts.Select(Marshal.StringToCoTaskMemUTF8), 0];

    // The runtime removes its socket and pipes for debuggers as it exits, which this one never will.
    private static void DeleteDiagnosticsFiles()
    {
        try
        {
            foreach (string kind in (string[])["dotnet-diagnostic", "clr-debug-pipe"])
                Array.ForEach(Directory.GetFiles(Path.GetTempPath(), $"{kind}-{Environment.ProcessId}-*"), File.Delete);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // They are empty, and harm nothing.
        }
    }

    [DllImport("libc", EntryPoint = "execve")]
    private static extern int Execute(nint path, nint[] arguments, nint[] environment);

    [DllImport("libc", EntryPoint = "prctl")]
    private static extern int ControlProcess(int option, nint value, nint unused3, nint unused4, nint unused5);
}
