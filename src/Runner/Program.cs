using System.Runtime;

namespace ActorDecoder.Runner;

internal static class Program
{
    /// <summary>The commands, in the order that the help lists them.</summary>
    public static IEnumerable<Subcommand> Commands() =>
    [
        new InfoCommand(),
        new ExportCommand(),
        new SimulateCommand(),
        new DecodeCommand(),
        new RadiusCommand(),
        new PlotCommand(),
        new TraceCommand(),
        new StudyCommand(),
        new NodeCommand(),
        new CertificateCommand(),
    ];

    private static int Main(string[] args)
    {
        NodeCommand.SetRuntimeOptions(args);

        // Blocking collections give more throughput. Asking for them in the runtime's settings would meet a bug of .NET 10
        // (dotnet/runtime#129681): the last page of its table of regions is then never committed, and under a heap limit
        // the allocator can crash on it with a segmentation fault.
        GCSettings.LatencyMode = GCLatencyMode.Batch;

        ParentWatch.StartIfAsked();
        Subcommand[] commands = [.. Commands()];
        MemoryGuard.Install(CommandLine.Named(commands, args));
        using var signals = new Signals();
        return CommandLine.Run(commands, args, Terminal.OfProcess(signals.Cancel));
    }
}
