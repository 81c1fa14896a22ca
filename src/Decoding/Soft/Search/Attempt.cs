namespace ActorDecoder.Decoding;

/// <summary>
/// One run of legs on a shot, which starts with no beliefs and ends with a solution or after its last leg.
/// The attempts of a shot know nothing of each other, so they can run side by side.
/// </summary>
internal sealed class Attempt(SoftSetup setup)
{
    private uint[]? beliefs;

    public SoftShot Shot { get; private set; } = null!;

    /// <summary>Its number among the shot's attempts, which seeds its random factors.</summary>
    public int Number { get; private set; }

    public bool IsRunning { get; set; }

    /// <summary>Whether it is in its first round, before which the vertices must have no beliefs.</summary>
    public bool IsNew { get; set; }

    /// <summary>Where the form in messages keeps it.</summary>
    public int Place { get; set; }

    public RoundOrder Order { get; set; }

    public MissHistory Misses { get; } = new(setup.Phases.Length);

    /// <summary>Whether the leg that has just ended needs <see cref="Decisions"/>: a solution, or the nearest miss yet.</summary>
    public bool WantsDecisions { get; set; }

    /// <summary>Whether that leg needs <see cref="Beliefs"/>, because OSD will run.</summary>
    public bool WantsBeliefs { get; set; }

    /// <summary>Room for the decisions of the classes that <see cref="Ring.Decider"/> names. It starts empty.</summary>
    public Candidate Decisions { get; } = new(setup.Code.Qubits);

    /// <summary>Room for the beliefs about each square, padded to whole words of decisions.</summary>
    public uint[] Beliefs => beliefs ??= new uint[(setup.Code.Qubits + 63) & ~63];

    public void Start(SoftShot shot, int number)
    {
        (Shot, Number, IsRunning, IsNew) = (shot, number, true, true);
        Misses.Clear();
    }
}
