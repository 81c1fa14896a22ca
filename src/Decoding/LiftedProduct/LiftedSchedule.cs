namespace ActorDecoder.Decoding;

/// <summary>The coordinator's side of a lifted product code: the Tanner decoder's steps, then three for the blocks.</summary>
internal static class LiftedSchedule
{
    public static IEnumerable<StepPlan> Steps<T>(ITannerDecoder tanner, CodeLayout code, DecodeJob job)
        where T : unmanaged, IBinaryInteger<T>
    {
        // The vertices are given S and reduce it themselves. The coordinator's own reduced copy serves an OSD finish.
        var reduction = Reduction<T>.Of(code);
        var reduced = reduction.Reduce(job);
        var checks = LocalSyndromes.Deal<T>(code, job);
        HashSet<int> loaded = [.. checks.Select(parcel => parcel.Vertex)], corrected = [];
        foreach (var plan in tanner.Schedule<T>(reduction.Tanner, reduced))
        {
            if (plan.Step.Kind == StepKind.Load)
                plan.Inputs = [.. checks, .. plan.Inputs.Where(parcel => !loaded.Contains(parcel.Vertex))];
            yield return plan;
            corrected.UnionWith(plan.Report.Corrections.Select(parcel => parcel.Vertex));
        }
        Reduction<T>.CopyResults(reduced, job);

        var steps = new ComplexSteps(code, job);
        yield return steps.Give(StepKind.LiftSend, Wake(corrected));
        yield return steps.Plan(StepKind.LiftRelay);
        var lift = steps.Give(StepKind.Lift, Wake(corrected.Union(loaded)));
        yield return lift;
        AddBlocks(code, job, reduction, lift.Report.Answers);
    }

    private static Parcel[] Wake(IEnumerable<int> vertices) => [.. vertices.Select(vertex => new Parcel(vertex, default))];

    // OSD changes a correction behind the vertices' backs, so the blocks of such a shot are solved here too.
    private static void AddBlocks<T>(CodeLayout code, DecodeJob job, Reduction<T> reduction, IReadOnlyList<Parcel> answers)
        where T : unmanaged, IBinaryInteger<T>
    {
        foreach (var (vertex, words) in answers)
        {
            var batch = job.CheckedBy(VertexId.Class(vertex));
            int firstQubit = code.FirstBlockQubit(VertexId.Class(vertex), VertexId.Point(vertex));
            foreach (var (shot, block) in words.As<ShotWord<T>>())
            {
                if (batch.Outcomes[shot].Stage != DecodeStage.Osd)
                    Bits.AddField(batch.Corrections[shot], firstQubit, block);
            }
        }
        foreach (var batch in job.Batches)
        {
            foreach (int shot in Enumerable.Range(0, job.Count).Where(shot => batch.Outcomes[shot].Stage == DecodeStage.Osd))
                reduction.Lift(batch, shot);
        }
    }
}
