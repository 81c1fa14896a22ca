using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ActorDecoder.Runner;

/// <summary>Opens the process's standard streams, so that a closed one or a closed pipe is noticed.</summary>
internal static class StandardStreams
{
    public static Stream Input() => WasClosed(0) ? new Closed() : Console.OpenStandardInput();

    // The console's stream hides a closed pipe, so a run would go on for nobody. A FileStream reports it, but on
    // a seekable file keeps its position to itself, so the shell's next command would overwrite our output.
    public static Stream Output()
    {
        if (WasClosed(1))
            return new Closed();
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
            return Console.OpenStandardOutput();
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? Console.OpenStandardOutput() : stream;
    }

    public static TextWriter Error() => WasClosed(2) ? TextWriter.Null : Console.Error;

    /// <summary>Writes to standard error without the console's writer, which takes memory and a lock.</summary>
    public static void WriteErrorDirectly(byte[] text)
    {
        if (OperatingSystem.IsWindows())
            Console.OpenStandardError().Write(text);
        else if (!WasClosed(2))
            _ = WriteFile(2, text, text.Length);
    }

    // The runtime takes a free number for a pipe of its own, on which a read would wait for ever. It marks its
    // descriptors close-on-exec, which an inherited one never is.
    private static bool WasClosed(int descriptor)
    {
        const int GetFlags = 1;
        return !OperatingSystem.IsWindows() && ControlFile(descriptor, GetFlags) != 0;
    }

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int ControlFile(int descriptor, int command);

    [DllImport("libc", EntryPoint = "write")]
    private static extern nint WriteFile(int descriptor, byte[] bytes, nint count);

    private sealed class Closed : MemoryStream
    {
        public override int Read(byte[] buffer, int offset, int count) => throw new InputException("standard input is closed");

        public override void Write(byte[] buffer, int offset, int count) => throw new IOException("it is closed");
    }
}
