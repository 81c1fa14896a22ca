namespace ActorDecoder.Decoding;

/// <summary>The baseline, BP+OSD on the whole check matrix. It has no vertices.</summary>
internal sealed class BpOsdEntry : DecoderEntry
{
    public override string Name => "bposd";

    public override bool NeedsPriors => true;

    public override bool HasVertices => false;

    public override int RelativeTime => 64;

    public override int MostShotsOnArrays => 256;

    public override void Check(Problem problem, DecoderOptions options)
    {
        if (problem is not CodeProblem { Code: var code })
            throw new InputException($"bposd takes codes, and {problem.Name} is a model");
        BpOsdDecoder.Check(code.Layout);
    }

    public override IBatchDecoder CreateArrayForm(DecoderSetup setup) =>
        new BpOsdDecoder(setup.Layout(), setup.Options, setup.Errors.Single());
}
