namespace ActorDecoder.Decoding;

/// <summary>For the trace of a single shot, names the vertices that <see cref="MissHistory.Unmet"/> counts.</summary>
/// <param name="phasesPerRound">2 for one type of error, and 4 for both.</param>
internal sealed class UnmetVertices(int phasesPerRound)
{
    private readonly List<(int Vertex, int Place, Misses Misses)[]> newestFirst = [];

    public void Clear() => newestFirst.Clear();

    /// <summary>Takes the report of the next phase, and returns the vertices that are then unsatisfied in one place.</summary>
    public IEnumerable<int> After(StepReport phase, int place)
    {
        newestFirst.Insert(0,
        [
            .. from parcel in phase.Tallies
               from tally in parcel.Words.As<Tally<ushort>>().ToArray()
               select (parcel.Vertex, (int)tally.Shot, new Misses(tally.Steering.First, tally.Steering.Second)),
        ]);
        if (newestFirst.Count > phasesPerRound)
            newestFirst.RemoveAt(phasesPerRound);

        bool IsUnmet(Misses misses, int age) => (age < phasesPerRound / 2 ? misses.HeardUnmet : misses.Unmet) > 0;
        return newestFirst.SelectMany((all, age) =>
            all.Where(each => each.Place == place && IsUnmet(each.Misses, age)).Select(each => each.Vertex));
    }
}
