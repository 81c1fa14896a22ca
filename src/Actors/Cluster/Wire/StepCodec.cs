namespace ActorDecoder.Actors;

/// <summary>The binary form of the three messages of a step.</summary>
internal static class StepCodec
{
    public static void Write(WireWriter writer, StepOrder order)
    {
        var (run, step) = (order.Run, order.Run.Step);
        WriteAddress(writer, order);
        writer.Number(order.Setup);
        writer.Number(run.FirstTick);
        writer.Number(run.Tick);
        writer.Number((int)step.Kind);
        writer.Number(step.Shots);
        writer.Number(step.Phase);
        writer.Number(step.Round);
        writer.Flag(step.Shared is not null);
        if (step.Shared is not null)
            writer.Array<uint>(step.Shared);
        writer.List(step.WakeHolders ?? [], (w, phase) => w.Number(phase));
        WriteParcels(writer, run.Inputs);
        writer.Flag(run.Detailed);
        writer.Number(order.Envelopes);
        writer.Flag(order.Draw is not null);
        if (order.Draw is var (task, firstShot))
        {
            writer.Number(task);
            writer.Number(firstShot);
        }
    }

    public static StepOrder ReadOrder(WireReader r) => new(
        Epoch: r.Int(),
        Slot: r.Int(),
        Piece: r.Int(),
        Setup: r.Int(LoadSetup.Numbers - 1),
        new RunStep(FirstTick: r.Long(), Tick: r.Long(), ReadStep(r), Inputs: ReadParcels(r), Detailed: r.Flag()),
        Envelopes: r.Int())
    {
        Draw = r.Flag() ? new(Task: r.Int(LoadTask.Numbers - 1), FirstShot: r.Long()) : null,
    };

    public static void Write(WireWriter writer, Envelope envelope)
    {
        WriteAddress(writer, envelope);
        writer.Number(envelope.Tick);
        writer.Number(envelope.Mail.Length);
        foreach (var (vertex, edge, payload) in envelope.Mail)
        {
            writer.Number(vertex);
            writer.Number(edge);
            writer.Array<uint>(payload);
        }
    }

    public static Envelope ReadEnvelope(WireReader r)
    {
        var payloads = new PayloadReader(r);
        return new(
            r.Int(), r.Int(), r.Int(), r.Long(),
            r.List(r.Left / 3, _ => new Crossing(r.Int(), r.Int(), payloads.Next())));
    }

    public static void Write(WireWriter writer, StepResult result)
    {
        WriteAddress(writer, result);
        writer.Number(result.Tick);
        writer.Number(result.Report.Woken);
        writer.List(result.Report.Sums, (w, sum) =>
        {
            var (shot, messages, values, flips, steering) = sum;
            ReadOnlySpan<int> counts =
                [shot, messages.First, messages.Second, messages.Third, values, flips, steering.First, steering.Second];
            foreach (int value in counts)
                w.Number(value);
        });
        WriteParcels(writer, result.Report.Corrections);
        WriteParcels(writer, result.Report.Answers);
        WriteParcels(writer, result.Report.Tallies);
        writer.Array<int>(result.EnvelopesTo);
        writer.Number(result.Traffic.Messages);
        writer.Number(result.Traffic.Bytes);
    }

    public static StepResult ReadResult(WireReader r) => new(
        r.Int(), r.Int(), r.Int(), r.Long(),
        new StepReport(r.Int(), r.List(ShotBatch.MaxShots, ReadSum), ReadParcels(r), ReadParcels(r), ReadParcels(r)),
        r.Array<int>(), new Traffic(r.Long(), r.Long()));

    private static Step ReadStep(WireReader r) => new(
        r.Choice<StepKind>(), r.Int(ShotBatch.MaxShots), r.Int(), r.Int(), r.Flag() ? r.Array<uint>() : null,
        r.List(int.MaxValue, each => each.Int()));

    private static Tally<int> ReadSum(WireReader r) =>
        new(r.Int(ShotBatch.MaxShots - 1), new(r.Int(), r.Int(), r.Int()), r.Int(), r.Int(), new(r.Int(), r.Int()));

    private static void WriteAddress(WireWriter writer, SlotMessage message)
    {
        writer.Number(message.Epoch);
        writer.Number(message.Slot);
        writer.Number(message.Piece);
    }

    private static void WriteParcels(WireWriter writer, IReadOnlyList<Parcel> parcels) => writer.List(parcels, (w, parcel) =>
    {
        w.Number(parcel.Vertex);
        w.Array<uint>(parcel.Words);
    });

    private static Parcel[] ReadParcels(WireReader reader)
    {
        var payloads = new PayloadReader(reader);
        return reader.List(reader.Left / 2, r => new Parcel(r.Int(), payloads.Next()));
    }

    /// <summary>Reads payloads into blocks that they share, each small enough to stay out of the large object heap.</summary>
    private sealed class PayloadReader(WireReader reader)
    {
        private const int BlockBytes = 80_000;

        private ArraySegment<uint> room = ArraySegment<uint>.Empty;

        public ArraySegment<uint> Next()
        {
            int count = reader.Count(sizeof(uint));
            if (count > room.Count)
                room = GC.AllocateUninitializedArray<uint>(Math.Max(count, Math.Min(reader.Left, BlockBytes) / sizeof(uint)));
            var words = room[..count];
            room = room[count..];
            reader.Fill<uint>(words);
            return words;
        }
    }
}
