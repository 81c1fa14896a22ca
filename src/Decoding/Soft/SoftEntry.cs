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
        if (problem is not CodeProblem { Code: var code })
            throw new InputException($"soft takes codes, and {problem.Name} is a model");
        SoftSetup.Check(code.Layout, options);
    }

    public override IBatchDecoder CreateArrayForm(DecoderSetup setup) => ComplexForms.OverArrays(OnComplex(setup), setup);

    public override IMessageForm CreateMessageForm(DecoderSetup setup) => ComplexForms.InMessages(OnComplex(setup), setup);

    private static ITannerDecoder OnComplex(DecoderSetup setup) => ThroughReduction.Where(setup.Layout(), new SoftAlgorithm());
}
