using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>The soft decoder on a model, over arrays: one shot after another, with all beliefs in one array.</summary>
internal sealed unsafe class ModelSoftArrays : IBatchDecoder
{
    private readonly ModelLayout layout;
    private readonly ShotSearch search;
    private readonly short[] beliefs, bases, averages;
    private readonly short[][] opinions;
    private readonly int[] residuals;

    // Outside this region, all beliefs are frozen.
    private Region thawed;

    public ModelSoftArrays(ModelLayout layout, SearchRules rules)
    {
        this.layout = layout;
        search = new ShotSearch(layout, rules, new SearchTools(layout));
        beliefs = new short[layout.Faults];
        bases = new short[layout.Faults];
        averages = new short[layout.Faults];
        opinions = Array.ConvertAll(layout.Views, view => new short[view.Cells.Length]);
        residuals = new int[layout.Vertices];
        Array.Fill(beliefs, CostLanes.Frozen);
        thawed = layout.Whole;
    }

    public void Decode(DecodeJob job, CancellationToken cancel)
    {
        for (int shot = 0; shot < job.Count; shot++)
        {
            foreach (var leg in search.Legs(job, shot))
                Run(leg, cancel);
        }
    }

    /// <summary>Runs a leg to its end.</summary>
    public void Run(Leg leg, CancellationToken cancel)
    {
        var rule = ModelRule.OfThisThread(layout.RuleSize);
        Start(leg.Region);
        do
        {
            cancel.ThrowIfCancellationRequested();
            RunRound(leg, rule);
        }
        while (!leg.EndRound(CountUnsatisfied(leg)));
        if (leg.WantsBeliefs)
            ReportBeliefs(leg.Region, leg.Beliefs!);
    }

    private void Start(Region region)
    {
        if (!region.IsWhole && !ReferenceEquals(region, thawed))
        {
            foreach (int vertex in thawed.Vertices)
            {
                var (first, count) = layout.HomeFaults(vertex);
                beliefs.AsSpan(first, count).Fill(CostLanes.Frozen);
            }
        }
        thawed = region;
        foreach (int vertex in region.Vertices)
            Array.Clear(opinions[vertex]);
    }

    private void RunRound(Leg leg, ModelRule rule)
    {
        bool isFirstRound = leg.Rounds == 0;
        leg.Candidate.Clear();
        fixed (short* costs = leg.Costs, allBeliefs = beliefs, allBases = bases, allAverages = averages)
        {
            var all = new HomeRange { Costs = costs, Beliefs = allBeliefs, Bases = allBases, Averages = allAverages };
            foreach (int vertex in leg.Region.Vertices)
                leg.Draw.OpenRound(HomeOf(vertex, all), isFirstRound);

            foreach (int vertex in leg.Region.Vertices)
            {
                var view = layout.Views[vertex];
                BeliefOrder.Gather(allBeliefs, view.Cells, rule.Cells);
                fixed (short* own = opinions[vertex])
                    rule.Apply(view, leg.Syndromes[vertex], rule.Cells, own);
                BeliefOrder.Scatter(rule.Cells, view.Cells, allBeliefs);
            }

            foreach (int vertex in leg.Region.Vertices)
            {
                var home = HomeOf(vertex, all);
                LegDraw.Average(home, isFirstRound);
                LegDraw.Decide(home, leg.Candidate);
            }
        }
    }

    private HomeRange HomeOf(int vertex, in HomeRange all)
    {
        var (first, count) = layout.HomeFaults(vertex);
        return new HomeRange
        {
            First = first,
            Count = count,
            Costs = all.Costs + first,
            Beliefs = all.Beliefs + first,
            Bases = all.Bases + first,
            Averages = all.Averages + first,
        };
    }

    private int CountUnsatisfied(Leg leg)
    {
        foreach (int vertex in leg.Region.Vertices)
            residuals[vertex] = leg.Syndromes[vertex];
        foreach (int fault in CollectionsMarshal.AsSpan(leg.Candidate))
            layout.AddColumns(fault, residuals);

        int unsatisfied = 0;
        foreach (int vertex in leg.Region.Vertices)
            unsatisfied += residuals[vertex] == 0 ? 0 : 1;
        return unsatisfied;
    }

    private void ReportBeliefs(Region region, short[] target)
    {
        foreach (int vertex in region.Vertices)
        {
            var (first, count) = layout.HomeFaults(vertex);
            Array.Copy(averages, first, target, first, count);
        }
    }
}
