namespace ActorDecoder.Decoding;

/// <summary>
/// Tells from the last round's <see cref="Misses"/> whether some decision meets the whole syndrome. The views of one class
/// cover every square once, so its decisions are a whole correction. Two classes check a type of error: the deciding class
/// checks its decisions at once, and the diagonal class half a round later, when it has heard them.
/// </summary>
/// <param name="phasesPerRound">2 for one type of error, and 4 for both.</param>
internal sealed class MissHistory(int phasesPerRound)
{
    private readonly Misses[] newestFirst = new Misses[phasesPerRound];
    private int phases;

    /// <summary>Whether every class has spoken since the beliefs were last forgotten, as <see cref="Unmet"/> needs.</summary>
    public bool CoversARound => phases >= phasesPerRound;

    /// <summary>The vertices whose syndrome is missed by the latest decisions that both of their classes have checked.</summary>
    public int Unmet { get; private set; }

    public void Clear() => phases = 0;

    public void Add(Misses misses)
    {
        for (int age = phasesPerRound - 1; age > 0; age--)
            newestFirst[age] = newestFirst[age - 1];
        newestFirst[0] = misses;
        phases++;

        int halfRound = phasesPerRound / 2;
        Unmet = 0;
        for (int age = 0; age < halfRound; age++)
            Unmet += newestFirst[age].HeardUnmet + newestFirst[age + halfRound].Unmet;
    }
}
