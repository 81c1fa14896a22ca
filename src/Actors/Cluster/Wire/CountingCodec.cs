namespace ActorDecoder.Actors;

/// <summary>The binary form of the messages of a simulation.</summary>
internal static class CountingCodec
{
    public static void Write(WireWriter writer, LoadTask load)
    {
        writer.Number(load.Number);
        writer.Number(load.Problem);
        writer.Array<byte>(load.Task);
    }

    public static LoadTask ReadTask(WireReader reader) => new(
        Number: reader.Int(LoadTask.Numbers - 1),
        Problem: reader.Int(LoadProblem.Numbers - 1),
        Task: reader.Array<byte>());

    public static void Write(WireWriter writer, StartCounting start)
    {
        writer.Number(start.Simulation);
        writer.Number(start.Task);
        writer.Flag(start.ListsFailures);
        writer.Flag(start.ListsObservables);
        writer.Flag(start.Direct);
        writer.Number(start.Batch ?? 0);
        writer.Number(start.Shots);
    }

    public static StartCounting ReadStart(WireReader reader) => new(
        Simulation: reader.Int(),
        Task: reader.Int(LoadTask.Numbers - 1),
        ListsFailures: reader.Flag(),
        ListsObservables: reader.Flag(),
        Direct: reader.Flag(),
        Batch: reader.Int(Limits.BatchShots) is > 0 and var batch ? batch : null,
        Shots: reader.Long());

    public static void Write(WireWriter writer, WantShots want)
    {
        writer.Number(want.Simulation);
        writer.Number(want.Shots);
    }

    public static WantShots ReadWant(WireReader reader) => new(Simulation: reader.Int(), Shots: Math.Max(1, reader.Int()));

    public static void Write(WireWriter writer, CountRange count)
    {
        writer.Number(count.Simulation);
        count.Range.Write(writer);
    }

    public static CountRange ReadRange(WireReader reader) => new(Simulation: reader.Int(), ShotRange.Read(reader));

    public static void Write(WireWriter writer, RangeCounted counted)
    {
        writer.Number(counted.Simulation);
        writer.Number(counted.First);
        counted.Counts.Write(writer);
    }

    public static RangeCounted ReadCounted(WireReader reader) =>
        new(Simulation: reader.Int(), First: reader.Long(), ShotCounts.Read(reader));
}
