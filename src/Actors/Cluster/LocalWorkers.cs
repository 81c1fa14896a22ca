using System.ComponentModel;
using System.Diagnostics;

namespace ActorDecoder.Actors;

/// <summary>
/// Worker processes on this machine. Each says where it listens on its standard output, and ends when its standard input
/// closes, which the system sees to however this process ends.
/// </summary>
internal sealed class LocalWorkers : IDisposable
{
    /// <summary>What a worker prints before its address.</summary>
    public const string Announcement = "listening on ";

    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(2), ExitLimit = TimeSpan.FromSeconds(10);

    private readonly List<Child> children = [];
    private readonly TaskCompletionSource disposed = new();

    /// <summary>Starts them, and returns when all listen.</summary>
    /// <param name="count">How many.</param>
    /// <param name="command">A worker's program and arguments.</param>
    /// <param name="cancel">Gives up on starting.</param>
    public LocalWorkers(int count, IReadOnlyList<string> command, CancellationToken cancel = default)
    {
        // Linux ends a worker with the thread that started it, so that thread must last.
        var launched = new TaskCompletionSource();
        new Thread(() => Launch(count, command, launched)) { IsBackground = true, Name = "workers' parent" }.Start();
        try
        {
            launched.Task.GetAwaiter().GetResult();
            var endpoints =
                Task.WhenAll(children.Select(child => child.Listening)).WaitAsync(StartLimit, cancel).GetAwaiter().GetResult();
            Plan = new ClusterPlan(endpoints) { Wait = StartLimit, Grace = TimeSpan.FromSeconds(30) };
        }
        catch (Exception e)
        {
            Dispose();
            if (e is TimeoutException or Win32Exception)
                throw new EngineException($"the workers did not start: {e.Message}", e);
            throw;
        }
    }

    public ClusterPlan Plan { get; }

    /// <summary>The processes, in the order of the plan.</summary>
    public IReadOnlyList<Process> Processes => [.. children.Select(child => child.Process)];

    /// <summary>Calls back, on any thread, with the address of each worker that has ended or will, and how it did.</summary>
    public void WhenOneEnds(Action<Endpoint, string> ended)
    {
        foreach (var (child, endpoint) in children.Zip(Plan.Workers))
            child.Ending.ContinueWith(cause => ended(endpoint, cause.Result), TaskScheduler.Default);
    }

    public void Dispose()
    {
        if (!disposed.TrySetResult())
            return;
        foreach (var child in children)
            child.Process.Kill();
        foreach (var child in children.Where(child => child.Ending.Wait(ExitLimit)))
            child.Process.Dispose();
    }

    private void Launch(int count, IReadOnlyList<string> command, TaskCompletionSource launched)
    {
        try
        {
            for (int i = 0; i < count; i++)
                children.Add(new Child(command, count));
            launched.SetResult();
        }
        catch (Win32Exception e)
        {
            launched.SetException(e);
        }
        disposed.Task.Wait();
    }

    private sealed class Child
    {
        public Child(IReadOnlyList<string> command, int siblings)
        {
            var start = new ProcessStartInfo(command[0], command.Skip(1))
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,

                // Or each killed worker would leave the runtime's sockets behind in the temporary folder.
                Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
            };

            // Akka copies each frame many times. Collecting those often, and then touching fresh pages, costs a third of the time.
            long youngBytes = Math.Min(256L << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16 / siblings);
            start.Environment.TryAdd("DOTNET_GCgen0size", $"{youngBytes:X}");
            start.Environment.TryAdd("DOTNET_GCLOHThreshold", $"{1 << 20:X}");
            Process = Process.Start(start)!;
            (Ending, Listening) = (OnOwnThread(Ended), OnOwnThread(Listens));
        }

        public Process Process { get; }

        public Task<string> Ending { get; }

        public Task<Endpoint> Listening { get; }

        // Reading a child's pipe blocks a thread, which the shared pool would take seconds to replace.
        private static Task<T> OnOwnThread<T>(Func<T> work) =>
            Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        private Endpoint Listens()
        {
            while (Process.StandardOutput.ReadLine() is { } line)
            {
                if (line.StartsWith(Announcement, StringComparison.Ordinal))
                    return Endpoint.Parse(line[Announcement.Length..]);
            }
            throw new EngineException($"a worker did not start: {Ending.Result}");
        }

        private string Ended()
        {
            string said = Process.StandardError.ReadToEnd().Trim().Split('\n')[0].Trim().TrimEnd('.');
            Process.WaitForExit();
            return $"its process ended with exit code {Process.ExitCode}{(said == "" ? "" : ": " + said)}";
        }
    }
}
