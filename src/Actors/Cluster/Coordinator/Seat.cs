using System.Net.Sockets;
using System.Security.Authentication;

namespace ActorDecoder.Actors;

/// <summary>One address of the plan, and the worker at it, if any. A lost worker may come back, as a new node.</summary>
internal sealed class Seat(Endpoint endpoint)
{
    private const string OtherCertificate = "it has another certificate";
    private static readonly TimeSpan LongestRest = TimeSpan.FromMinutes(5);

    private int losses;

    public Endpoint Endpoint => endpoint;

    /// <summary>The worker that accepted the invitation.</summary>
    public Worker? Worker { get; private set; }

    /// <summary>Whether that worker has become a member of the cluster, and so has work.</summary>
    public bool HasJoined { get; set; }

    public Inlet Inlet { get; private set; } = new();

    public Signs Signs { get; private set; } = new();

    /// <summary>Why it has no worker.</summary>
    public string Trouble { get; set; } = "no answer";

    /// <summary>Whether no worker can come any more.</summary>
    public bool IsClosed { get; set; }

    /// <summary>When to invite it next, or to give up on its joining, on the membership's clock.</summary>
    public TimeSpan Due { get; set; }

    public void Take(Worker worker, TimeSpan joinBy) =>
        (Worker, Inlet, Signs, Due, Trouble) = (worker, new(), new(), joinBy, "it answered, but did not join the cluster");

    /// <summary>Notes why a connection could not be opened.</summary>
    public void Blame(Exception cause) => Trouble = cause.GetBaseException() switch
    {
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain } => "its name does not resolve",
        AuthenticationException { InnerException: null } => OtherCertificate,
        { Message: var message } when message.StartsWith("Connection refused", StringComparison.Ordinal) =>
            "nothing listens there",

        // Akka reports a failed handshake as a closed connection at times, which must not hide the true cause.
        _ when Trouble == OtherCertificate => Trouble,
        { Message: var message } when message.Contains("disassociated", StringComparison.Ordinal) => "it closed the connection",
        { Message: var message } => message.TrimEnd('.'),
    };

    /// <summary>Each loss doubles the rest, or a worker that keeps failing would keep the others replaying.</summary>
    public void Vacate(string cause, TimeSpan now)
    {
        (Worker, HasJoined, Trouble) = (null, false, IsClosed ? Trouble : cause);
        Due = now + TimeSpan.FromSeconds(Math.Min(Math.Pow(2, losses++), LongestRest.TotalSeconds));
    }

    public override string ToString() => $"{endpoint} ({Trouble})";
}
