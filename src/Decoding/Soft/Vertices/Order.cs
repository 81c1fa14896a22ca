namespace ActorDecoder.Decoding;

/// <summary>What the vertices do for a shot in one step.</summary>
internal enum Duty : byte
{
    /// <summary>Nothing, since no shot is left for the track.</summary>
    Idle,

    /// <summary>Forget the last shot, take the input, and open its first attempt.</summary>
    Begin,

    /// <summary>Open another attempt on the same events.</summary>
    Restart,

    /// <summary>Open another attempt on the events in the input, which are those of the spots in doubt.</summary>
    Refocus,

    /// <summary>The vertices of one phase that have a reason to apply their rule do so.</summary>
    Turn,

    /// <summary>End a round. The counts are of the vertices that are unsatisfied, and of those in doubt.</summary>
    Check,

    /// <summary>Begin a leg: unsatisfied vertices make themselves and their neighbours hot.</summary>
    Heat,

    /// <summary>Homes report the faults that are decided to have happened.</summary>
    ReportDecisions,

    /// <summary>The same, with their beliefs and costs, for OSD.</summary>
    ReportBeliefs,

    /// <summary>Keep the decisions as the best so far. The next four duties are <see cref="PieceChoice"/>'s.</summary>
    Keep,

    Pair,

    Link,

    /// <summary>It is repeated until nobody sends. The counts are of pieces that change the class: taken, and refused.</summary>
    Sum,

    /// <summary>The count is of the vertices that the best decisions leave unsatisfied.</summary>
    CheckBest,

    /// <summary>Homes report the best faults.</summary>
    ReportBest,
}

/// <summary>How an attempt or a leg draws its <see cref="RandomWeights"/>.</summary>
internal enum AttemptKind : byte
{
    /// <summary>Memory weights from a wide range, which shake a stuck spot loose.</summary>
    Usual,

    /// <summary>The same, with a strong push away from the best correction.</summary>
    Pushed,

    /// <summary>Wide factors, little memory and a weak push. Its beliefs suit OSD on dense codes.</summary>
    Wide,

    /// <summary>Narrow factors, little memory and no push. More change than that ruins a solution of many faults.</summary>
    Narrow,

    /// <summary>For one leg: the true costs, a little raised. That lets a solution sink to a cheaper one nearby.</summary>
    Plain,
}

/// <summary>All that the coordinator tells the vertices about one shot in one step. Its size is fixed.</summary>
/// <param name="Duty">What to do.</param>
/// <param name="Phase">The phase whose turn it is.</param>
/// <param name="Attempt">The attempt, from 0. With the leg, it picks the random weights.</param>
/// <param name="Leg">The attempt's leg, from 0.</param>
/// <param name="Round">The shot's round, from 1. With the key, it picks the turns that are missed.</param>
/// <param name="Key">The shot's key.</param>
internal readonly record struct Order(Duty Duty, int Phase, int Attempt, int Leg, int Round, ulong Key)
{
    /// <summary>Whether only unsatisfied vertices take their turns in this round. The others keep their news for later.</summary>
    public bool IsQuick { get; init; }

    /// <summary>Whether a vertex that is still unsatisfied is in doubt from now on.</summary>
    public bool IsLate { get; init; }

    public AttemptKind Kind { get; init; }

    public bool OpensAttempt => Duty is Duty.Begin or Duty.Restart or Duty.Refocus;
}

/// <summary>All that the coordinator hears of one shot in one step, but for reports.</summary>
/// <param name="First">The first count that the <see cref="Duty"/> names.</param>
/// <param name="Second">The second.</param>
/// <param name="AnySent">Whether some vertex sent a note. Only <see cref="Duty.Sum"/> needs it.</param>
internal readonly record struct Heard(int First, int Second, bool AnySent = false);
