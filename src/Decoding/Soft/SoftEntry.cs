namespace ActorDecoder.Decoding;

/// <summary>Belief propagation with each vertex as one check node.</summary>
internal sealed class SoftEntry : DecoderEntry
{
    public override string Name => "soft";

    public override OwnOptions OwnOptions => OwnOptions.Finish | OwnOptions.Effort;

    public override bool NeedsPriors => true;

    public override bool DecodesJointly => true;

    public override int RelativeTime => 4;

    public override int MostShotsOnArrays => 256;

    public override void Check(Problem problem, DecoderOptions options)
    {
        if (problem is CodeProblem { Code: var code })
            SoftSetup.Check(code.Layout, options);
    }

    public override IBatchDecoder CreateArrayForm(DecoderSetup setup) => setup.Problem switch
    {
        ModelProblem { Model: var model } => ModelSoft.OverArrays(model, setup.Options),
        _ => ComplexForms.OverArrays(OnComplex(setup), setup),
    };

    public override IMessageForm CreateMessageForm(DecoderSetup setup) => setup.Problem switch
    {
        ModelProblem { Model: var model } => ModelSoft.InMessages(model, setup.Options),
        _ => ComplexForms.InMessages(OnComplex(setup), setup),
    };

    public override ShotMemory MemoryOnActors(Problem problem, double density) =>
        problem is ModelProblem { Model: var model } ? ModelSoft.MemoryOnActors(model) : base.MemoryOnActors(problem, density);

    private static ITannerDecoder OnComplex(DecoderSetup setup) => ThroughReduction.Where(setup.Layout(), new SoftAlgorithm());
}
