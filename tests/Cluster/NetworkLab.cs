using System.ComponentModel;
using System.Diagnostics;

namespace ActorDecoder.Tests;

/// <summary>
/// Hosts on one bridge, each a network namespace. All are inside a user namespace of the test's own, so nothing reaches
/// or changes the machine's network, and they go with the processes that hold them.
/// </summary>
internal sealed class NetworkLab : IDisposable
{
    /// <summary>The address that a host behind a router has for itself.</summary>
    public const string HiddenAddress = "198.51.100.2";

    private const string RouterAddress = "198.51.100.1";
    private const string Hold = "sh -c 'echo; exec cat'";

    // The process that holds the bridge, and then one for each host.
    private readonly List<Process> holders = [];

    private NetworkLab()
    {
    }

    private Process Bridge => holders[0];

    public static string Address(int host) => $"192.0.2.{10 + host}";

    /// <summary>Skips the test where namespaces or the tools for them are missing or not permitted.</summary>
    public static NetworkLab CreateOrSkip(int hosts)
    {
        var lab = new NetworkLab();
        bool works = OperatingSystem.IsLinux()
            && lab.StartHolder($"unshare --user --map-root-user --net {Hold}")
            && Run(lab.Bridge, "ip link add hub type bridge", "ip link set hub up")
            && Enumerable.Range(0, hosts).All(lab.AddHost);
        if (!works)
            lab.Dispose();
        Skip.IfNot(works, "network namespaces are not permitted here, or unshare, nsenter or ip is missing");
        return lab;
    }

    /// <param name="host">Where the tool runs.</param>
    /// <param name="commandLine">Its arguments.</param>
    /// <param name="hostsFile">A file that it sees in place of /etc/hosts, if any.</param>
    public ToolProcess Tool(int host, string commandLine, string hostsFile = null)
    {
        string mount = hostsFile is null
            ? ""
            : $"unshare --mount sh -c 'mount --bind \"$0\" /etc/hosts && exec \"$@\"' \"{hostsFile}\"";
        return new(commandLine, $"set -- {Enter(holders[1 + host])} {mount} \"$@\"");
    }

    /// <summary>Pulls a host's cable at the bridge, or puts it back. Packets vanish, and no connection is closed.</summary>
    public void Plug(int host, bool plugged) =>
        Assert.True(Run(Bridge, $"ip link set port{host} {(plugged ? "master hub" : "nomaster")}"));

    /// <summary>Drops the packets between two hosts, which both still reach all others.</summary>
    public void Separate(int one, int other) => Assert.True(Run(
        Bridge,
        $"ip link set port{one} type bridge_slave isolated on",
        $"ip link set port{other} type bridge_slave isolated on"));

    /// <summary>
    /// Adds a host behind another, which translates its addresses and forwards one port to it. Returns the new host's number,
    /// or skips the test where that cannot be set up.
    /// </summary>
    public int AddHostBehind(int router, int outerPort, int innerPort)
    {
        var outer = holders[1 + router];
        bool works = StartHolder($"{Enter(Bridge)} unshare --net {Hold}")
            && Run(
                outer,
                $"ip link add inside type veth peer name wire netns {holders[^1].Id}",
                $"ip address add {RouterAddress}/24 dev inside",
                "ip link set inside up",
                "sh -c 'echo 1 >/proc/sys/net/ipv4/ip_forward'",
                "nft add table ip nat",
                "nft 'add chain ip nat inward { type nat hook prerouting priority -100; }'",
                "nft 'add chain ip nat outward { type nat hook postrouting priority 100; }'",
                $"nft add rule ip nat inward iifname wire tcp dport {outerPort} dnat to {HiddenAddress}:{innerPort}",
                "nft add rule ip nat outward oifname wire masquerade")
            && BringUp(holders[^1], HiddenAddress)
            && Run(holders[^1], $"ip route add default via {RouterAddress}");
        Skip.IfNot(works, "address translation is not permitted here, or nft is missing");
        return holders.Count - 2;
    }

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

    /// <summary>Runs commands in a holder's namespace, and tells whether all succeeded.</summary>
    private static bool Run(Process holder, params string[] commands)
    {
        using var shell = StartShell(string.Join(" && ", commands.Select(command => $"{Enter(holder)} {command}")));
        shell.WaitForExit();
        return shell.ExitCode == 0;
    }

    private static bool BringUp(Process host, string address) =>
        Run(host, "ip link set lo up", $"ip address add {address}/24 dev wire", "ip link set wire up");

    // The holder prints its line from inside the new namespace. Entering it any earlier would lead into the old one.
    private bool StartHolder(string command)
    {
        holders.Add(StartShell($"exec {command}"));
        return holders[^1].StandardOutput.ReadLine() is not null;
    }

    private bool AddHost(int host) =>
        StartHolder($"{Enter(Bridge)} unshare --net {Hold}")
        && Run(Bridge, $"ip link add port{host} type veth peer name wire netns {holders[^1].Id}")
        && Run(Bridge, $"ip link set port{host} master hub up")
        && BringUp(holders[^1], Address(host));
}
