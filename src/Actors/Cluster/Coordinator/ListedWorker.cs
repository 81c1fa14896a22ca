namespace ActorDecoder.Actors;

/// <summary>One address of the plan, and the worker at it, if any. A lost worker may come back, as a new node.</summary>
internal sealed class ListedWorker(Endpoint endpoint)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    private int losses;

    public Endpoint Endpoint => endpoint;

    /// <summary>The worker that accepted the invitation.</summary>
    public Worker? Worker { get; private set; }

    /// <summary>Whether that worker has become a member of the cluster, and so has work.</summary>
    public bool HasJoined { get; set; }

    public WorkerHealth Health { get; private set; } = new();

    /// <summary>Why there is no worker.</summary>
    public string Trouble { get; private set; } = "no answer";

    /// <summary>Whether no worker can come any more.</summary>
    public bool IsGivenUp { get; private set; }

    /// <summary>When to invite it next, or to give up on its joining, on the membership's clock.</summary>
    public TimeSpan Due { get; set; }

    public void Accept(Worker worker, TimeSpan joinBy)
    {
        Worker = worker;
        Health = new();
        Due = joinBy;
        Trouble = "it answered, but did not join the cluster";
    }

    public void Explain(string trouble)
    {
        // Whichever end first sees the wrong certificate closes the connection, which must not hide the true cause.
        bool saysLess = trouble == ConnectionFailures.ClosedByOther && Trouble == ConnectionFailures.OtherCertificate;
        if (!IsGivenUp && !saysLess)
            Trouble = trouble;
    }

    public void GiveUp(string cause)
    {
        Trouble = cause;
        IsGivenUp = true;
    }

    /// <summary>
    /// Sends the worker away, if there is one. Each loss doubles the pause before the next invitation, or a worker that keeps
    /// failing would keep the others replaying.
    /// </summary>
    /// <param name="farewell">What the worker is told.</param>
    /// <param name="trouble">Why it is gone.</param>
    /// <param name="now">The membership's clock.</param>
    public void Dismiss(string farewell, string trouble, TimeSpan now)
    {
        Worker?.Link.Post(new Dismiss(farewell));
        Worker?.Link.Close();
        Worker = null;
        HasJoined = false;
        Explain(trouble);
        Due = now + TimeSpan.FromSeconds(Math.Min(Math.Pow(2, losses++), LongestPause.TotalSeconds));
    }

    public override string ToString() => $"{endpoint} ({Trouble})";
}
