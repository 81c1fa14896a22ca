namespace ActorDecoder.Decoding;

/// <summary>The shots that still run, as a step's <see cref="Step.Shared"/>: a bit for each, or null while all run.</summary>
internal static class RunningShots
{
    public static uint[] Of(List<int> running, int shots)
    {
        var bits = new uint[(shots + 31) / 32];
        foreach (int shot in running)
            bits[shot >> 5] |= 1u << shot;
        return bits;
    }

    public static bool Has(Step step, int shot) => step.Shared is not { } bits || ((bits[shot >> 5] >> shot) & 1) != 0;
}
