namespace ActorDecoder.Actors;

/// <summary>A setup on a worker. Its form can take long to make, so the first thread that needs it does that.</summary>
internal sealed class ReceivedSetup(DecoderSetup setup)
{
    private readonly Lazy<IMessageForm> form = new(() =>
    {
        setup.Decoder.Check(setup.Problem, setup.Options);
        return setup.CreateMessageForm();
    });

    public DecoderSetup Setup => setup;

    public IMessageForm Form => form.Value;
}

/// <summary>The worker's side of a <see cref="SetupSender"/>.</summary>
internal sealed class SetupReceiver(DecoderTable decoders)
{
    private readonly Problem?[] problems = new Problem?[LoadProblem.Numbers];
    private readonly ReceivedSetup?[] setups = new ReceivedSetup?[LoadSetup.Numbers];

    public ReceivedSetup this[int number] =>
        setups[number] ?? throw new WireException("a message names a setup that never came");

    public void Add(LoadProblem load) => problems[load.Number] = load.Problem;

    public void Add(LoadSetup load)
    {
        var problem = problems[load.Problem] ?? throw new WireException("a setup names a problem that never came");
        setups[load.Number] = new(new DecoderSetup(decoders.Named(load.Decoder), problem, load.Options, load.Errors));
    }
}
