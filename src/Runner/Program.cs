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
        Subcommand[] commands = [.. Commands()];
        MemoryGuard.Install(CommandLine.Named(commands, args));
        using var signals = new Signals();
        return CommandLine.Run(commands, args, Terminal.OfProcess(signals.Cancel));
    }
}
