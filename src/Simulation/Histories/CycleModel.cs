namespace ActorDecoder.Simulation;

/// <summary>
/// The part of a history's model that belongs to one cycle: its detectors, and the faults whose earliest detector is among
/// them. A fault reaches no further than the next cycle. Most cycles of a long history share one such object.
/// </summary>
/// <param name="model">The faults. Its detectors are the cycle's own, followed by those of the next cycle.</param>
/// <param name="own">The coordinates of the cycle's own detectors. The checks that every cycle has come first.</param>
/// <param name="effects">A row for each fault, with what it does to the vector by which a shot is judged.</param>
internal sealed class CycleModel(DetectorErrorModel model, Coordinates[] own, SparseMatrix effects)
{
    public DetectorErrorModel Model => model;

    public Coordinates[] Own => own;

    public int Detectors => own.Length;

    /// <summary>Adds a fault to the detection events of its own cycle and of the next, and to a shot's effects.</summary>
    public void Apply(int fault, Span<ulong> events, Span<ulong> nextEvents, Span<ulong> shotEffects)
    {
        foreach (int detector in model.DetectorsOfFault[fault])
        {
            if (detector < own.Length)
                Bits.Flip(events, detector);
            else
                Bits.Flip(nextEvents, detector - own.Length);
        }
        foreach (int effect in effects[fault])
            Bits.Flip(shotEffects, effect);
    }
}
