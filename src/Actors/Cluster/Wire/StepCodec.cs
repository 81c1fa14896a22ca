namespace ActorDecoder.Actors;

/// <summary>The binary form of the three messages of a step.</summary>
internal static class StepCodec
{
    private const int EdgeBits = 6;
    private const int AllClasses = 0b1111;

    public static void Write(WireWriter writer, StepOrder order)
    {
        var (run, spec, step) = (order.Run, order.Run.Spec, order.Run.Step);
        WriteAddress(writer, order);
        writer.Number(run.Batch);
        writer.Number(run.Tick);

        writer.Number((int)spec.Decoder);
        writer.Raw(spec.Epsilon);
        writer.Number((int)spec.PhaseOrder);
        writer.Flag(spec.Errors is not null);
        if (spec.Errors is { } errors)
            writer.Number((int)errors);

        writer.Number((int)step.Kind);
        writer.Number(step.Shots);
        writer.Number((int)step.Class);
        writer.Number(step.Round);
        writer.Flag(step.Shared is not null);
        if (step.Shared is not null)
            writer.Array<uint>(step.Shared);
        writer.Number(step.WakeHolders);

        WriteParcels(writer, run.Inputs);
        writer.Flag(run.Detailed);
        writer.Number(order.Envelopes);
    }

    public static StepOrder ReadOrder(WireReader r) => new(
        r.Int(), r.Int(), r.Int(),
        new RunStep(
            r.Long(), r.Long(),
            new VertexSpec(
                r.Choice<DecoderKind>(), r.Raw<double>(), r.Choice<PhaseOrder>(), r.Flag() ? r.Choice<ErrorType>() : null),
            new Step(
                r.Choice<StepKind>(), r.Int(ShotBatch.MaxShots), r.Choice<VertexClass>(), r.Int(),
                r.Flag() ? r.Array<uint>() : null, r.Int(AllClasses)),
            ReadParcels(r), r.Flag()),
        r.Int());

    public static void Write(WireWriter writer, Envelope envelope)
    {
        WriteAddress(writer, envelope);
        writer.Number(envelope.Tick);
        WritePayloads(writer, envelope.Mail, mail => (((long)mail.Vertex << EdgeBits) | (long)mail.Edge, mail.Payload));
    }

    public static Envelope ReadEnvelope(WireReader r) => new(
        r.Int(), r.Int(), r.Int(), r.Long(),
        ReadPayloads(r, (long)int.MaxValue << EdgeBits, (label, words) =>
            new Crossing((int)(label >> EdgeBits), (int)(label % (1 << EdgeBits)), words)));

    public static void Write(WireWriter writer, StepResult result)
    {
        WriteAddress(writer, result);
        writer.Number(result.Tick);
        writer.Number(result.Report.Woken);
        writer.List(result.Report.Sums, (w, sum) =>
        {
            foreach (int value in (ReadOnlySpan<int>)[sum.Shot, sum.Rows, sum.Columns, sum.Before, sum.After, sum.Flips])
                w.Number(value);
        });
        WriteParcels(writer, result.Report.Estimates);
        WriteParcels(writer, result.Report.Notes);
        WriteParcels(writer, result.Report.Tallies);
        writer.Array<int>(result.Posted);
        writer.Number(result.Traffic.Frames);
        writer.Number(result.Traffic.Bytes);
    }

    public static StepResult ReadResult(WireReader r) => new(
        r.Int(), r.Int(), r.Int(), r.Long(),
        new StepReport(r.Int(), r.List(ShotBatch.MaxShots, ReadSum), ReadParcels(r), ReadParcels(r), ReadParcels(r)),
        r.Array<int>(), new Traffic(r.Long(), r.Long()));

    private static TallySum ReadSum(WireReader r) =>
        new(r.Int(ShotBatch.MaxShots - 1), r.Int(), r.Int(), r.Int(), r.Int(), r.Int());

    private static void WriteAddress(WireWriter writer, LaneMessage message)
    {
        writer.Number(message.Epoch);
        writer.Number(message.Lane);
        writer.Number(message.Piece);
    }

    private static void WriteParcels(WireWriter writer, IReadOnlyList<Parcel> parcels) =>
        WritePayloads(writer, parcels, parcel => (parcel.Vertex, parcel.Words));

    private static Parcel[] ReadParcels(WireReader reader) =>
        ReadPayloads(reader, int.MaxValue, (vertex, words) => new Parcel((int)vertex, words));

    private static void WritePayloads<T>(
        WireWriter writer, IReadOnlyList<T> items, Func<T, (long Label, ArraySegment<uint> Words)> parts)
    {
        writer.Number(items.Count);
        for (int i = 0; i < items.Count; i++)
        {
            var (label, words) = parts(items[i]);
            writer.Number(label);
            writer.Array<uint>(words);
        }
    }

    // Payloads share blocks, each small enough to stay out of the large object heap.
    private static T[] ReadPayloads<T>(WireReader reader, long mostLabel, Func<long, ArraySegment<uint>, T> create)
    {
        var items = new T[reader.Count(bytesEach: 2)];
        uint[] block = [];
        for (int i = 0, used = 0; i < items.Length; i++)
        {
            long label = reader.Long(mostLabel);
            int count = reader.Count(sizeof(uint));
            if (count > block.Length - used)
            {
                int size = Math.Max(count, Math.Min(reader.Left, Frame.MostBytes) / sizeof(uint));
                (block, used) = (GC.AllocateUninitializedArray<uint>(size), 0);
            }
            var words = new ArraySegment<uint>(block, used, count);
            reader.Fill<uint>(words);
            used += count;
            items[i] = create(label, words);
        }
        return items;
    }
}
