using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace ActorDecoder.Actors;

/// <summary>
/// Where a node listens. The host goes into Akka's settings, so only <see cref="Parse"/> may make one from outside text.
/// </summary>
/// <param name="Host">An IPv4 address, an IPv6 address in brackets, or a name in lower case.</param>
/// <param name="Port">The port, or 0 for any free one.</param>
internal sealed partial record Endpoint(string Host, int Port)
{
    public static Endpoint AnyLoopbackPort { get; } = new("127.0.0.1", 0);

    /// <summary>A name never counts, since it may lead anywhere.</summary>
    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);

    /// <summary>The host without brackets.</summary>
    public string BareHost => Host.Trim('[', ']');

    public static Endpoint Parse(string text, int leastPort = 1)
    {
        var match = Form().Match(text);
        if (!match.Success)
            throw new InputException($"\"{Spelling.Shorten(text)}\" is not HOST:PORT, such as \"10.0.0.1:2552\"");
        string host = match.Groups["host"].Value.ToLowerInvariant();
        int port = int.Parse(match.Groups["port"].Value, CultureInfo.InvariantCulture);
        if (port < leastPort || port > IPEndPoint.MaxPort)
            throw new InputException($"the port of {text} must be from {leastPort} to {IPEndPoint.MaxPort}");
        if (host == "localhost")
            return AnyLoopbackPort with { Port = port };
        if (!IPAddress.TryParse(host, out var address))
        {
            return Uri.CheckHostName(host) == UriHostNameType.Dns && host.Any(char.IsLetter)
                ? new(host, port)
                : throw new InputException($"{host} is neither an IP address nor a host name");
        }

        // .NET reads 10.1 as 10.0.0.1, and 010.0.0.1 as 8.0.0.1.
        if (address.AddressFamily == AddressFamily.InterNetwork && address.ToString() != host)
            throw new InputException($"{host} is not an IP address in its usual form, such as 10.0.0.1");
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
            throw new InputException(
                $"{host} stands for every interface; give the address at which the other nodes reach this one");
        return Of(address, port);
    }

    /// <summary>
    /// A free port on the address of this machine that faces <paramref name="other"/>, or null if there is no route.
    /// </summary>
    public static Endpoint? Facing(Endpoint other) => other.WithSocket(SocketType.Dgram, (socket, target) =>
    {
        // Connecting a datagram socket only picks the route, and sends nothing.
        socket.Connect(target);
        return Of(((IPEndPoint)socket.LocalEndPoint!).Address, 0);
    }, out _);

    /// <summary>Why this machine cannot listen here, or null if it can.</summary>
    public SocketException? Obstacle()
    {
        WithSocket(SocketType.Stream, (socket, target) =>
        {
            socket.Bind(target);
            return this;
        }, out var failure);
        return failure;
    }

    public override string ToString() => $"{Host}:{Port}";

    private static Endpoint Of(IPAddress address, int port) =>
        new(address.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{address}]" : address.ToString(), port);

    [GeneratedRegex(@"\A(?<host>[A-Za-z0-9._-]{1,253}|\[[0-9A-Fa-f:]{2,39}\]):(?<port>[0-9]{1,5})\z")]
    private static partial Regex Form();

    private Endpoint? WithSocket(SocketType type, Func<Socket, IPEndPoint, Endpoint> use, out SocketException? failure)
    {
        failure = null;
        try
        {
            // Of a name's IPv4 addresses Akka takes the last.
            var address = IPAddress.TryParse(Host, out var given) ? given
                : Dns.GetHostAddresses(Host, AddressFamily.InterNetwork).LastOrDefault()
                    ?? throw new SocketException((int)SocketError.HostNotFound);
            using var socket =
                new Socket(address.AddressFamily, type, type == SocketType.Stream ? ProtocolType.Tcp : ProtocolType.Udp);
            return use(socket, new IPEndPoint(address, Port));
        }
        catch (SocketException e)
        {
            failure = e;
            return null;
        }
    }
}
