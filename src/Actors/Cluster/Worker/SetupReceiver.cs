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
    private readonly SimulationTask?[] tasks = new SimulationTask?[LoadTask.Numbers];

    public ReceivedSetup Setup(int number) => setups[number] ?? throw NeverCame("setup");

    public SimulationTask Task(int number) => tasks[number] ?? throw NeverCame("task");

    public void Add(WireMessage message)
    {
        switch (message)
        {
            case LoadProblem load:
                problems[load.Number] = load.Problem;
                break;
            case LoadSetup load:
                var setup = new DecoderSetup(decoders.Named(load.Decoder), Problem(load.Problem), load.Options, load.Errors);
                setups[load.Number] = new(setup);
                break;
            case LoadTask load:
                tasks[load.Number] = SimulationTask.Read(new WireReader(load.Task), Problem(load.Problem));
                break;
        }
    }

    private static WireException NeverCame(string what) => new($"a message names a {what} that never came");

    private Problem Problem(int number) => problems[number] ?? throw NeverCame("problem");
}
