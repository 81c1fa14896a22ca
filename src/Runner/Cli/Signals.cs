using System.Runtime.InteropServices;

namespace ActorDecoder.Runner;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation, so that a command can save its work and stop its workers.</summary>
internal sealed class Signals : IDisposable
{
    // A command that is blocked, say on a pipe that nobody reads, never sees its token.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Signals() =>
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop),
        ];

    public CancellationToken Cancel => source.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private void Stop(PosixSignalContext context)
    {
        context.Cancel = true;
        _ = source.CancelAsync();
        new Thread(() =>
        {
            Thread.Sleep(Grace);
            Environment.Exit(ExitCode.Interrupted);
        })
        { IsBackground = true }.Start();
    }
}
