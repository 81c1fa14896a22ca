using System.Net;
using System.Net.Sockets;

namespace ActorDecoder.Actors;

/// <summary>What this machine's own addresses are, and on which of them a node listens. Nothing here sends a packet.</summary>
internal static class LocalAddresses
{
    public static bool Contains(IPAddress address)
    {
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Bind(new IPEndPoint(address, 0));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>
    /// Where to listen so as to be reached at <paramref name="self"/>. The others may reach a name at any of its addresses, and
    /// many systems give their own name the address 127.0.1.1, which tells nothing. In both cases it is every interface.
    /// </summary>
    /// <exception cref="SocketException">The name does not resolve, or is not this machine's.</exception>
    public static IPEndPoint ToListenAt(Endpoint self)
    {
        var addresses = self.Resolve();
        if (!addresses.Any(Contains))
            throw new SocketException((int)SocketError.AddressNotAvailable);
        if (addresses is [var only] && (self.IsLoopback || !IPAddress.IsLoopback(only)))
            return new(only, self.Port);
        return new(Socket.OSSupportsIPv6 && Contains(IPAddress.IPv6Any) ? IPAddress.IPv6Any : IPAddress.Any, self.Port);
    }

    /// <summary>
    /// A free port on the address of this machine that faces the first of <paramref name="others"/> with a route, or null if
    /// none has one. It is on loopback only if all of them are.
    /// </summary>
    public static Endpoint? Facing(IEnumerable<Endpoint> others)
    {
        Endpoint? loopback = null;
        foreach (var own in others.SelectMany(AddressesFacing))
        {
            var endpoint = Endpoint.Of(new IPEndPoint(own, 0));
            if (!endpoint.IsLoopback)
                return endpoint;
            loopback ??= endpoint;
        }
        return loopback;
    }

    private static IEnumerable<IPAddress> AddressesFacing(Endpoint other)
    {
        try
        {
            return other.Resolve().Select(address => AddressFacing(new IPEndPoint(address, other.Port))).OfType<IPAddress>();
        }
        catch (SocketException)
        {
            return [];
        }
    }

    private static IPAddress? AddressFacing(IPEndPoint target)
    {
        try
        {
            // Connecting a datagram socket only picks the route.
            using var socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.Connect(target);
            return ((IPEndPoint)socket.LocalEndPoint!).Address;
        }
        catch (SocketException)
        {
            return null;
        }
    }
}
