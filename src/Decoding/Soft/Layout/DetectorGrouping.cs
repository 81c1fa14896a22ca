namespace ActorDecoder.Decoding;

/// <summary>
/// Groups a model's detectors into vertices. It keeps merging the two groups whose shared faults have the largest part of
/// the probability of all their faults, while the result is small enough. The sums run in a fixed order and ties go to
/// the lower numbers, so every machine finds the same groups.
/// </summary>
internal sealed class DetectorGrouping
{
    /// <summary>
    /// A fault that hardly ever happens still ties its detectors, since a shot's own priors may make it likely.
    /// </summary>
    private const double LeastMass = 1e-9;

    private const int MostPackedFaults = 24;

    /// <summary>Beside a larger view, such as the centre of a large star, packing makes the search far longer.</summary>
    private const int MostFaultsBesidePack = 2048;

    private readonly int mostDetectors;
    private readonly SparseMatrix detectorsOfFault;
    private readonly double[] faultMass;

    // A group has the number of its lowest detector. Its version changes whenever it merges.
    private readonly int[] groupOf, versions;
    private readonly List<int>?[] members;
    private readonly int[][] views;
    private readonly double[] viewMass;

    // Scratch for the search for one group's partner.
    private readonly double[] sharedMass;
    private readonly int[] lastSharedFault;
    private readonly List<int> neighbours = [];

    private readonly PriorityQueue<Proposal, (double NegatedShare, int Group)> proposals = new();

    private DetectorGrouping(DetectorErrorModel model, int mostDetectors)
    {
        this.mostDetectors = mostDetectors;
        detectorsOfFault = model.DetectorsOfFault;
        faultMass = Array.ConvertAll(model.Probabilities, p => Math.Max(LeastMass, Math.Min(p, 1 - p)));

        var faultsOfDetector = detectorsOfFault.Transpose();
        groupOf = [.. Enumerable.Range(0, model.Detectors)];
        versions = new int[model.Detectors];
        views = Array.ConvertAll(groupOf, detector => faultsOfDetector[detector].ToArray());
        members = Array.ConvertAll(groupOf, detector => views[detector].Length == 0 ? null : new List<int> { detector });
        viewMass = Array.ConvertAll(views, MassOf);
        sharedMass = new double[model.Detectors];
        lastSharedFault = new int[model.Detectors];
        Array.Fill(lastSharedFault, -1);
    }

    /// <summary>Each vertex's detectors, ascending. A detector that no fault flips belongs to no vertex.</summary>
    /// <param name="model">
    /// The model. The detectors of a vertex that it names merge first, but only where they share faults, since equal
    /// coordinates may mean something else.
    /// </param>
    /// <param name="mostDetectors">The most detectors of one vertex.</param>
    public static int[][] Find(DetectorErrorModel model, int mostDetectors)
    {
        var grouping = new DetectorGrouping(model, mostDetectors);
        if (model.VertexOfDetector is { } labels)
            grouping.MergeGreedily(labels);
        grouping.MergeGreedily(labels: null);
        grouping.PackSmallGroups();
        return [.. grouping.members.OfType<List<int>>().Select(detectors => detectors.Order().ToArray())];
    }

    /// <param name="labels">If given, only groups with the same label merge.</param>
    private void MergeGreedily(int[]? labels)
    {
        for (int group = 0; group < members.Length; group++)
            Propose(group, labels);
        while (proposals.TryDequeue(out var proposal, out _))
        {
            if (versions[proposal.Group] != proposal.Version)
                continue;
            bool partnerIsUnchanged = versions[proposal.Partner] == proposal.PartnerVersion;
            Propose(partnerIsUnchanged ? Merge(proposal.Group, proposal.Partner) : proposal.Group, labels);
        }
    }

    /// <summary>
    /// A turn takes as long for one fault as for a row of them. So small groups beside the same full one join, though they share
    /// no fault. A model that heralds each erasure has thousands of those.
    /// </summary>
    private void PackSmallGroups()
    {
        Dictionary<int, int> packBeside = [];
        for (int group = 0; group < members.Length; group++)
        {
            if (members[group] is not { } detectors || views[group].Length > MostPackedFaults / 2)
                continue;
            SumSharedFaults(group);
            int beside = neighbours.Where(other => other != group).DefaultIfEmpty(group).MaxBy(other => sharedMass[other]);
            ForgetSharedFaults();
            bool fits = packBeside.TryGetValue(beside, out int pack)
                && views[beside].Length <= MostFaultsBesidePack
                && views[pack].Length + views[group].Length <= MostPackedFaults
                && members[pack]!.Count + detectors.Count <= mostDetectors;
            packBeside[beside] = fits ? Merge(pack, group) : group;
        }
    }

    /// <summary>Queues the best merger that a group has, if it has any.</summary>
    private void Propose(int group, int[]? labels)
    {
        if (members[group] is not { } detectors || detectors.Count >= mostDetectors)
            return;
        SumSharedFaults(group);

        var (partner, bestShare) = (-1, 0.0);
        foreach (int other in neighbours)
        {
            double share = sharedMass[other] / (viewMass[group] + viewMass[other] - sharedMass[other]);
            bool allowed = other != group
                && detectors.Count + members[other]!.Count <= mostDetectors
                && (labels is null || labels[group] == labels[other]);
            if (allowed && (share > bestShare || (share == bestShare && other < partner)))
                (partner, bestShare) = (other, share);
        }
        ForgetSharedFaults();
        if (partner >= 0)
            proposals.Enqueue(new(group, versions[group], partner, versions[partner]), (-bestShare, group));
    }

    private void SumSharedFaults(int group)
    {
        foreach (int fault in views[group])
        {
            foreach (int detector in detectorsOfFault[fault])
            {
                int other = groupOf[detector];
                if (lastSharedFault[other] == fault)
                    continue;
                if (lastSharedFault[other] < 0)
                    neighbours.Add(other);
                lastSharedFault[other] = fault;
                sharedMass[other] += faultMass[fault];
            }
        }
    }

    private void ForgetSharedFaults()
    {
        foreach (int other in neighbours)
            (sharedMass[other], lastSharedFault[other]) = (0, -1);
        neighbours.Clear();
    }

    /// <returns>The number of the merged group.</returns>
    private int Merge(int one, int other)
    {
        var (kept, ended) = (Math.Min(one, other), Math.Max(one, other));
        foreach (int detector in members[ended]!)
        {
            groupOf[detector] = kept;
            members[kept]!.Add(detector);
        }
        views[kept] = Union(views[kept], views[ended]);
        viewMass[kept] = MassOf(views[kept]);
        (members[ended], views[ended]) = (null, []);
        versions[kept]++;
        versions[ended]++;
        return kept;
    }

    private double MassOf(int[] faults)
    {
        double mass = 0;
        foreach (int fault in faults)
            mass += faultMass[fault];
        return mass;
    }

    /// <summary>The union of two ascending lists.</summary>
    private static int[] Union(int[] left, int[] right)
    {
        var union = new int[left.Length + right.Length];
        int count = 0;
        for (int i = 0, j = 0; i < left.Length || j < right.Length;)
        {
            int nextLeft = i < left.Length ? left[i] : int.MaxValue;
            int nextRight = j < right.Length ? right[j] : int.MaxValue;
            union[count++] = Math.Min(nextLeft, nextRight);
            i += nextLeft <= nextRight ? 1 : 0;
            j += nextRight <= nextLeft ? 1 : 0;
        }
        return union[..count];
    }

    private readonly record struct Proposal(int Group, int Version, int Partner, int PartnerVersion);
}
