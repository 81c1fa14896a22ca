using System.CommandLine;
using System.Runtime.InteropServices;
using ActorDecoder.Actors;

namespace ActorDecoder.Runner;

/// <summary><c>node</c>: a worker of a cluster. It serves one run after another until it is interrupted.</summary>
internal sealed class NodeCommand : Subcommand
{
    private const string ChildFlag = "--child";

    private readonly Flag<string> file = Flag.Text("--cluster", "FILE", "The cluster file, which lists the workers.");
    private readonly Flag<string> listen = Flag.Text(
        "--listen", "HOST:PORT", "Which of the file's workers this is. [default: the first that is on this machine and free]");
    private readonly Flag<int> threads =
        Flag.Integer("--threads", "N", "The threads to use. [default: one for each core]", 1, Limits.Threads);
    private readonly Option<bool> child = Flag.Switch(ChildFlag, "Serve the process that started this one with --nodes.");

    public NodeCommand() : base("node", "Be a worker of a cluster, for any decoding command with the same --cluster.")
    {
        child.Hidden = true;
        AddFlags(file, listen, threads, child);
    }

    public override IReadOnlyList<string> Examples =>
        ["node --cluster cluster.conf", "node --cluster cluster.conf --listen 10.0.0.2:2552 --threads 16"];

    /// <summary>The command line of a worker for <see cref="LocalWorkers"/>.</summary>
    public static string[] ChildCommand(int threads) => [.. ThisTool(), "node", ChildFlag, "--threads", $"{threads}"];

    public override void Run(ParseResult args, Terminal terminal)
    {
        int count = threads.OrNull(args) ?? Math.Min(Environment.ProcessorCount, Limits.Threads);
        if (args.GetValue(child))
        {
            EndWithParent(terminal.In);
            new WorkerNode(count, certificate: null, note: _ => { }).Serve(
                [Endpoint.AnyLoopbackPort], self => terminal.Print(LocalWorkers.Announcement + self), terminal.Cancel);
            return;
        }
        string path = file.Value(args);
        var plan = terminal.Interruptibly(() => ClusterPlan.Load(path));
        var choices = listen.OrNull(args) is { } given ? [Endpoint.Parse(given)] : plan.Workers;
        if (!plan.Workers.Contains(choices[0]))
            throw new InputException(
                $"--listen is {choices[0]}, but the workers of {path} are {string.Join(", ", plan.Workers)}");
        string security = plan.Certificate is null ? "" : " with TLS";
        new WorkerNode(count, plan.Certificate, terminal.Note).Serve(
            choices, self => terminal.Note($"Listening on {self}{security}."), terminal.Cancel);
    }

    // An installed tool is an executable of its own. Under `dotnet`, or inside another program, the runtime's host must run it.
    private static string[] ThisTool()
    {
        if (Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) == CommandLine.ToolName)
            return [path];
        string root = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        return [Path.Combine(root, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"), typeof(NodeCommand).Assembly.Location];
    }

    private static void EndWithParent(Stream input)
    {
        // A frozen worker would never see its input close. Linux can kill even that one.
        const int SetParentDeathSignal = 1, Kill = 9;
        if (OperatingSystem.IsLinux())
            _ = ControlProcess(SetParentDeathSignal, Kill, 0, 0, 0);
        new Thread(() =>
        {
            input.CopyTo(Stream.Null);
            Environment.Exit(ExitCode.Done);
        })
        { IsBackground = true }.Start();
    }

    [DllImport("libc", EntryPoint = "prctl")]
    private static extern int ControlProcess(int option, nint value, nint unused3, nint unused4, nint unused5);
}
