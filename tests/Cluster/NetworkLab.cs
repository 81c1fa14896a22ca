using System.ComponentModel;
using System.Diagnostics;

namespace ActorDecoder.Tests;

/// <summary>
/// Hosts on one bridge, each a network namespace. All are inside a user namespace of the test's own, so nothing reaches
/// or changes the machine's network, and they go with the processes that hold them.
/// </summary>
internal sealed class NetworkLab : IDisposable
{
    private const string Hold = "sh -c 'echo; exec cat'";

    private readonly List<Process> holders = [];

    private NetworkLab()
    {
    }

    public static string Address(int host) => $"192.0.2.{10 + host}";

    /// <summary>Null where namespaces or the tools for them are missing or not permitted.</summary>
    public static NetworkLab? Create(int hosts)
    {
        var lab = new NetworkLab();
        if (OperatingSystem.IsLinux() && lab.Start($"unshare --user --map-root-user --net {Hold}")
            && Ip(lab.holders[0], "link add hub type bridge", "link set hub up")
            && Enumerable.Range(0, hosts).All(lab.AddHost))
        {
            return lab;
        }
        lab.Dispose();
        return null;
    }

    public ToolProcess Tool(int host, string commandLine) => new(commandLine, $"set -- {Enter(holders[1 + host])} \"$@\"");

    /// <summary>Pulls a host's cable at the bridge, or puts it back. Packets vanish, and no connection is closed.</summary>
    public void Plug(int host, bool plugged) =>
        Assert.True(Ip(holders[0], $"link set port{host} {(plugged ? "master hub" : "nomaster")}"));

    /// <summary>Drops the packets between two hosts, which both still reach all others.</summary>
    public void Separate(int one, int other) => Assert.True(Ip(
        holders[0], $"link set port{one} type bridge_slave isolated on", $"link set port{other} type bridge_slave isolated on"));

    public void Dispose()
    {
        foreach (var holder in holders)
        {
            holder.Kill();
            holder.Dispose();
        }
    }

    private static string Enter(Process holder) => $"nsenter --target {holder.Id} --user --net --preserve-credentials";

    private static Process StartShell(string command) =>
        Process.Start(new ProcessStartInfo("sh", ["-c", $"PATH=$PATH:/usr/sbin:/sbin; {command}"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        }) ?? throw new Win32Exception();

    private static bool Ip(Process holder, params string[] commands)
    {
        using var shell = StartShell(string.Join(" && ", commands.Select(command => $"{Enter(holder)} ip {command}")));
        shell.WaitForExit();
        return shell.ExitCode == 0;
    }

    // The holder prints its line from inside the new namespace. Entering it any earlier would lead into the old one.
    private bool Start(string command)
    {
        holders.Add(StartShell($"exec {command}"));
        return holders[^1].StandardOutput.ReadLine() is not null;
    }

    private bool AddHost(int host) =>
        Start($"{Enter(holders[0])} unshare --net {Hold}")
        && Ip(holders[0], $"link add port{host} type veth peer name wire netns {holders[^1].Id}")
        && Ip(holders[0], $"link set port{host} master hub up")
        && Ip(holders[^1], "link set lo up", $"address add {Address(host)}/24 dev wire", "link set wire up");
}
