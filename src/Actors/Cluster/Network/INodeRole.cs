namespace ActorDecoder.Actors;

/// <summary>
/// A node's side of a run: the coordinator's or a worker's. Its <see cref="NodeSystem"/> makes one call at a time, from
/// various threads. No call may wait for the network.
/// </summary>
internal interface INodeRole
{
    /// <summary>Takes a greeting, and returns the answer if there is one.</summary>
    Greeting? Greeted(Endpoint from, Greeting greeting);

    void Received(Link from, WireMessage message, Traffic traffic);

    /// <summary>A link has ended, or could not be opened.</summary>
    void LinkClosed(Link link, string cause);

    /// <summary>Akka's connection to a node has closed, or could not be opened for the <paramref name="cause"/> given.</summary>
    void Unreachable(Endpoint endpoint, Exception? cause);

    /// <summary>Some time has passed, in which this node was listening.</summary>
    void Tick(TimeSpan passed);

    /// <summary>One of the other calls threw.</summary>
    void Crashed(Exception cause);
}
