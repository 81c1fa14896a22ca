namespace ActorDecoder.Simulation;

/// <summary>One decode of a history.</summary>
/// <param name="First">The first cycle that it sees.</param>
/// <param name="Length">The number of cycles that it sees.</param>
/// <param name="Committed">How many of those, from the first on, keep the faults that it finds.</param>
internal readonly record struct WindowStep(int First, int Length, int Committed);

/// <summary>
/// How a window of W cycles slides over a history. Each step commits the older half of its cycles, rounded down but at least
/// one, and leaves the rest to the next step, which sees further. The step that reaches the last noisy cycle also takes the
/// closing one, and commits all. With W = 1 every cycle is decoded alone, the closing one too.
/// </summary>
/// <param name="Cycles">The number of noisy cycles.</param>
/// <param name="Size">W, which may exceed that number.</param>
internal sealed record WindowPlan(int Cycles, int Size)
{
    public int Steps => Size == 1 ? Cycles + 1 : ((Math.Max(0, Cycles - Size) + Stride - 1) / Stride) + 1;

    private int Stride => Math.Max(1, Math.Min(Size, Cycles) / 2);

    public WindowStep this[int step]
    {
        get
        {
            int first = step * Stride, left = Cycles + 1 - first;
            return step == Steps - 1 ? new(first, left, left) : new(first, Size, Stride);
        }
    }
}
