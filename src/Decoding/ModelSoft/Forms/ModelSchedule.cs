using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>The coordinator of the soft decoder on a model, for one job. ModelProtocol.cs describes the steps.</summary>
internal sealed class ModelSchedule(ModelLayout layout, SearchRules rules, DecodeJob job)
{
    /// <summary>A belief takes 16 bits, and a sum of columns is counted as if it did.</summary>
    private const int BitsPerValue = 16;

    // Enough shots in flight to share the cost of a message, while their state stays small.
    private const int MostTracks = 256;
    private const int MegabytesInFlight = 48;

    private readonly WordBuffer[] inputs = [.. Enumerable.Range(0, layout.Vertices).Select(_ => new WordBuffer())];
    private readonly int[] allPhases = [.. Enumerable.Range(0, layout.Phases)];
    private readonly int[] unsatisfiedOfShot = new int[job.Count];
    private readonly List<Track> tracks = [], running = [];
    private int nextShot;

    /// <summary>About what the vertices and the coordinator keep for one shot in flight, with its payloads.</summary>
    private double BytesPerTrack => (7.0 * layout.Viewers.Entries) + (12.0 * layout.Faults) + (400.0 * layout.Vertices);

    public IEnumerable<StepPlan> Steps()
    {
        var tools = new SearchTools(layout);
        int mostTracks = (int)Math.Clamp((MegabytesInFlight << 20) / BytesPerTrack, 1, MostTracks);
        while (tracks.Count < mostTracks && nextShot < job.Count)
        {
            tracks.Add(new Track(tracks.Count, new ShotSearch(layout, rules, tools)));
            StartNextLeg(tracks[^1]);
        }

        for (int round = 1; running.Count > 0; round++)
        {
            var opening = Plan(StepKind.Prepare, round, allPhases);
            opening.Inputs = TakeInputs();
            yield return opening;
            foreach (int phase in allPhases)
                yield return Plan(StepKind.Phase, round, phase == allPhases[^1] ? allPhases : [phase], phase);

            var check = Plan(StepKind.Gather, round, allPhases);
            check.FindUnsatisfied = Unsatisfied;
            yield return check;
            var ended = EndRound(check.Report);
            if (ended.Count == 0)
                continue;

            LegEnd[] ends = [.. ended.Select(track => new LegEnd(track.Number, track.Leg.WantsBeliefs))];
            var output = Plan(StepKind.Output, round, allPhases, shared: Payloads.From<LegEnd>(ends));
            yield return output;
            foreach (var (vertex, words) in output.Report.Answers.OrderBy(answer => answer.Vertex))
                TakeReports(vertex, words);
            foreach (var track in ended)
            {
                job.OnLegEnd?.Invoke(new(track.Leg.IsSolved, track.Leg.WantsBeliefs, track.Leg.Region.Vertices.Length));
                StartNextLeg(track);
            }
        }
    }

    private static IEnumerable<int> Unsatisfied(StepReport check) =>
        from parcel in check.Tallies
        where parcel.Words.As<Tally<ushort>>().ToArray().Any(tally => tally.Steering.First > 0)
        select parcel.Vertex;

    private StepPlan Plan(StepKind kind, int round, int[] wake, int phase = 0, uint[]? shared = null) =>
        new(job, new Step(kind, job.Count, phase, round, shared, wake)) { BitsPerValue = BitsPerValue };

    /// <summary>Gives a track the next leg of its shot, or else the first leg of the next shot that needs one.</summary>
    private void StartNextLeg(Track track)
    {
        while (track.Legs?.MoveNext() != true)
        {
            if (nextShot == job.Count)
                return;
            track.Shot = nextShot++;
            track.Legs = track.Search.Legs(job, track.Shot).GetEnumerator();
        }

        running.Add(track);
        var leg = track.Leg;
        bool hasCosts = leg.Costs != layout.Priors.Costs;
        foreach (int vertex in leg.Region.Vertices)
        {
            inputs[vertex].Write(new LegStart(track.Number, track.Shot, leg.Syndromes[vertex], leg.Draw, hasCosts));
            if (!hasCosts)
                continue;
            var (first, count) = layout.HomeFaults(vertex);
            MemoryMarshal.Cast<short, uint>(leg.Costs.AsSpan(first, count)).CopyTo(inputs[vertex].Append(count / 2));
        }
    }

    private List<Parcel> TakeInputs()
    {
        List<Parcel> parcels = [];
        for (int vertex = 0; vertex < inputs.Length; vertex++)
        {
            if (inputs[vertex].Count > 0)
                parcels.Add(new Parcel(vertex, inputs[vertex].Words.ToArray()));
            inputs[vertex].Clear();
        }
        return parcels;
    }

    /// <returns>The tracks whose legs end with this round. They are no longer running.</returns>
    private List<Track> EndRound(StepReport report)
    {
        foreach (var sum in report.Sums)
            unsatisfiedOfShot[sum.Shot] = sum.Steering.First;

        List<Track> ended = [];
        int kept = 0;
        for (int i = 0; i < running.Count; i++)
        {
            var track = running[i];
            if (track.Leg.EndRound(unsatisfiedOfShot[track.Shot]))
                ended.Add(track);
            else
                running[kept++] = track;
            unsatisfiedOfShot[track.Shot] = 0;
        }
        running.RemoveRange(kept, ended.Count);
        return ended;
    }

    private void TakeReports(int vertex, ReadOnlySpan<uint> words)
    {
        var (first, count) = layout.HomeFaults(vertex);
        while (!words.IsEmpty)
        {
            var report = MemoryMarshal.Cast<uint, LegReport>(words)[0];
            words = words[LegReport.Words..];
            var leg = tracks[report.Track].Leg;
            leg.Candidate.AddRange(MemoryMarshal.Cast<uint, int>(words[..report.Faults]));
            words = words[report.Faults..];
            if (!leg.WantsBeliefs)
                continue;
            MemoryMarshal.Cast<uint, short>(words)[..count].CopyTo(leg.Beliefs.AsSpan(first));
            words = words[(count / 2)..];
        }
    }

    /// <summary>A place for one shot in flight.</summary>
    private sealed class Track(int number, ShotSearch search)
    {
        public int Number => number;

        public ShotSearch Search => search;

        public int Shot { get; set; }

        public IEnumerator<Leg>? Legs { get; set; }

        public Leg Leg => Legs!.Current;
    }
}
