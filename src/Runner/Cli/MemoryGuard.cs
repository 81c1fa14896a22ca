using System.CommandLine;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Text;

namespace ActorDecoder.Runner;

/// <summary>
/// Ends the process with a message and exit code 1 when memory runs out, on whichever thread that happens.
/// </summary>
/// <remarks>
/// Catching <see cref="OutOfMemoryException"/> is not enough. Akka's dispatcher swallows one that strikes outside an actor, so a
/// message is lost and a barrier waits for ever. Supervising one that strikes inside an actor takes memory, fails in turn, and
/// leaves half-made actors that answer nobody. So the guard sees each such exception before any handler
/// does. If the heap is full, the thread never goes on. If only one large request failed, the command gets a few seconds
/// to fail in its usual way, which saves its last shots and tells the other nodes why.
/// </remarks>
internal sealed class MemoryGuard
{
    // The heap counts as full with less room than this, or than a quarter of its limit.
    private const long LeastRoom = 16 << 20;

    // One failure is thrown anew by each task that it passes through. More throws than this are many failures.
    private const int MostThrows = 32;

    // Freed at the first failure, for the little that ending takes. Small arrays share their pages with other small objects.
    private const int ReserveArrays = 8, ReserveArrayBytes = 64 << 10;

    private static readonly TimeSpan TimeToFail = TimeSpan.FromSeconds(5), TimeToExit = TimeSpan.FromSeconds(2);

    private static MemoryGuard? installed;

    private readonly byte[]?[] reserve = new byte[ReserveArrays][];
    private readonly long limit = Limit;
    private readonly object firstThrow = new();
    private readonly byte[] message;
    private int throws;
    private bool isEnding;

    private MemoryGuard(Command? command)
    {
        message = Encoding.UTF8.GetBytes($"{CommandLine.ToolName}: {Message(command)}\n");
        for (int i = 0; i < reserve.Length; i++)
            reserve[i] = GC.AllocateUninitializedArray<byte>(ReserveArrayBytes);
    }

    /// <summary>Whether memory has run out in this process. Any failure after that is likely to stem from it.</summary>
    public static bool HasRunOut => installed is { } guard && Volatile.Read(ref guard.throws) > 0;

    private static long Limit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Guards this process until it ends.</summary>
    /// <param name="command">The command that runs, whose flags decide the advice.</param>
    public static void Install(Command? command)
    {
        var guard = new MemoryGuard(command);
        installed = guard;
        AppDomain.CurrentDomain.FirstChanceException += guard.OnThrow;
        AppDomain.CurrentDomain.UnhandledException += guard.OnUnhandled;
        new Thread(guard.EndAfterFirstThrow) { IsBackground = true, Name = "memory guard" }.Start();
    }

    /// <summary>What to tell the user, with the steps that the command's flags allow.</summary>
    public static string Message(Command? command)
    {
        bool Has(string flag) => command?.Options.Any(option => option.Name == flag) == true;
        string advice = "";
        if (Has("--listen"))
            advice = ", or give the run more workers or a smaller --batch";
        else if (Has("--batch"))
            advice = ", or try a smaller --batch, fewer --threads or --engine direct";
        return $"out of memory: this process may use {Limit >> 20:N0} MiB; give it more{advice}";
    }

    [DllImport("libc", EntryPoint = "_exit")]
    private static extern void ExitAtOnce(int code);

    private void OnThrow(object? sender, FirstChanceExceptionEventArgs thrown)
    {
        if (thrown.Exception is not OutOfMemoryException)
            return;
        Array.Clear(reserve);
        int count = Interlocked.Increment(ref throws);
        lock (firstThrow)
            Monitor.Pulse(firstThrow);

        // The collector has just done all that it could, so what is on the heap now is in use.
        long room = limit - GC.GetTotalMemory(forceFullCollection: false);
        if (room < Math.Max(LeastRoom, limit / 4) || count > MostThrows)
            End();
    }

    private void OnUnhandled(object sender, UnhandledExceptionEventArgs unhandled)
    {
        if (HasRunOut)
            End();
    }

    private void EndAfterFirstThrow()
    {
        lock (firstThrow)
        {
            while (!HasRunOut)
                Monitor.Wait(firstThrow);
        }
        Thread.Sleep(TimeToFail);
        End();
    }

    /// <summary>
    /// Never returns. The first caller exits in the usual way, which removes unfinished output files. That may itself need
    /// memory, or a lock of a thread that is held here, so any later caller waits a little and then ends the process outright.
    /// </summary>
    private void End()
    {
        if (!Interlocked.Exchange(ref isEnding, true))
        {
            StandardStreams.WriteErrorDirectly(message);
            Environment.Exit(ExitCode.Failed);
        }
        Thread.Sleep(TimeToExit);
        if (!OperatingSystem.IsWindows())
            ExitAtOnce(ExitCode.Failed);
        Environment.Exit(ExitCode.Failed);
    }
}
