namespace ActorDecoder.Decoding;

/// <summary>The coordinator's side of a lifted product code: the Tanner decoder's steps, then three for the blocks.</summary>
internal static class LiftedSchedule
{
    public static IEnumerable<StepPlan> Steps<T>(CodeLayout code, DecodeJob job) where T : unmanaged, IBinaryInteger<T>
    {
        // The vertices are given S and reduce it themselves. The coordinator's own reduced copy serves an OSD finish.
        var reduction = Reduction<T>.Of(code);
        var reduced = reduction.Reduce(job);
        var checks = LocalSyndromes.Deal<T>(code, job);
        HashSet<int> loaded = [.. checks.Select(parcel => parcel.Vertex)], estimated = [];
        foreach (var plan in Decoders.Schedule(reduction.Tanner, reduced))
        {
            if (plan.Step.Kind == StepKind.Load)
                plan.Inputs = [.. checks, .. plan.Inputs.Where(parcel => !loaded.Contains(parcel.Vertex))];
            yield return plan;
            estimated.UnionWith(plan.Report.Estimates.Select(parcel => parcel.Vertex));
        }
        Reduction<T>.CopyResults(reduced, job);

        yield return new(code, job, new Step(StepKind.LiftSend, job.Count)) { Inputs = Wake(estimated) };
        yield return new(code, job, new Step(StepKind.LiftRelay, job.Count));
        var lift = new StepPlan(code, job, new Step(StepKind.Lift, job.Count)) { Inputs = Wake(estimated.Union(loaded)) };
        yield return lift;
        AddBlocks(code, job, reduction, lift.Report.Notes);
    }

    private static Parcel[] Wake(IEnumerable<int> vertices) => [.. vertices.Select(vertex => new Parcel(vertex, default))];

    // OSD changes a correction behind the vertices' backs, so the blocks of such a shot are solved here too.
    private static void AddBlocks<T>(CodeLayout code, DecodeJob job, Reduction<T> reduction, IReadOnlyList<Parcel> notes)
        where T : unmanaged, IBinaryInteger<T>
    {
        foreach (var (vertex, words) in notes)
        {
            var batch = job.CheckedBy(VertexId.Class(vertex));
            foreach (var (shot, block) in words.As<ShotWord<T>>())
            {
                if (batch.Outcomes[shot].Stage != DecodeStage.Osd)
                    Bits.AddField(batch.Corrections[shot], code.FirstBlockQubit(VertexId.Class(vertex), VertexId.Point(vertex)), block);
            }
        }
        foreach (var batch in job.Batches)
        {
            foreach (int shot in Enumerable.Range(0, job.Count).Where(shot => batch.Outcomes[shot].Stage == DecodeStage.Osd))
                reduction.Lift(batch, shot);
        }
    }
}
