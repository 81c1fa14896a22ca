using Spectre.Console;

namespace ActorDecoder.Runner;

/// <summary>
/// A progress bar on standard error, if that is a terminal. It vanishes when disposed, so dispose it before printing results.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    // A run that is over at once shows no bar, and does not pay for loading one.
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(300), Refresh = TimeSpan.FromMilliseconds(100);

    private readonly ManualResetEventSlim ended = new();
    private readonly Thread? painter;
    private volatile string label = "";
    private double fraction;

    public ProgressBar(Terminal terminal)
    {
        if (!terminal.IsInteractive)
            return;
        painter = new Thread(() =>
        {
            if (!ended.Wait(Delay))
                Paint(terminal.Error);
        })
        { IsBackground = true };
        painter.Start();
    }

    /// <summary>Sets the text and how much is done, from 0 to 1. Any thread may call it.</summary>
    public void Report(string text, double done)
    {
        label = text;
        Volatile.Write(ref fraction, done);
    }

    public void Dispose()
    {
        ended.Set();
        painter?.Join();
        ended.Dispose();
    }

    private void Paint(TextWriter error)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(error),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
        });
        console.Progress().AutoClear(true).AutoRefresh(false)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn { Width = 20 }, new PercentageColumn(),
                new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask("starting", maxValue: 1);
                do
                {
                    if (!string.IsNullOrWhiteSpace(label))
                        task.Description = Markup.Escape(label);

                    // A task that reaches its end stops for good, though the next stage may start the bar again.
                    task.Value = Math.Clamp(Volatile.Read(ref fraction), 0, 0.9999);
                    context.Refresh();
                }
                while (!ended.Wait(Refresh));
            });
    }
}
