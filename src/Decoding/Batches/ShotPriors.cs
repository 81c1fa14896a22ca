using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>The prior of one qubit or fault in one shot, in place of the one that the options or the model give it.</summary>
/// <param name="Index">The qubit, in the order that decoders work in, or the fault of a model.</param>
/// <param name="X">The probability of an X error, or of the fault.</param>
/// <param name="Y">The probability of a Y error; 0 for a fault.</param>
/// <param name="Z">The probability of a Z error; 0 for a fault.</param>
internal readonly record struct PriorChange(int Index, float X, float Y = 0, float Z = 0)
{
    public (double X, double Y, double Z) Paulis => (X, Y, Z);

    public static PriorChange Erased(int qubit) => new(qubit, 0.25f, 0.25f, 0.25f);
}

/// <summary>
/// What is known of single shots beyond their syndromes: erasures, or soft information. Each shot lists the priors that are
/// its own, in any order, and a later entry for a qubit or fault replaces an earlier one.
/// </summary>
internal sealed class ShotPriors(int capacity)
{
    private readonly List<PriorChange>?[] changes = new List<PriorChange>?[capacity];

    public ReadOnlySpan<PriorChange> this[int shot] => CollectionsMarshal.AsSpan(changes[shot]);

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static ShotPriors? Read(WireReader reader)
    {
        if (!reader.Flag())
            return null;
        var shots = reader.List(ShotBatch.MaxShots, each => each.Array<PriorChange>());
        var priors = new ShotPriors(shots.Length);
        for (int shot = 0; shot < shots.Length; shot++)
            priors.changes[shot] = [.. shots[shot]];
        return priors;
    }

    /// <summary>Writes the priors of the first shots, or that there are none.</summary>
    public static void Write(WireWriter writer, ShotPriors? priors, int shots)
    {
        writer.Flag(priors is not null);
        if (priors is not null)
            writer.List(priors.changes[..shots], (each, own) => each.Array<PriorChange>(CollectionsMarshal.AsSpan(own)));
    }

    public void Add(int shot, PriorChange change) => (changes[shot] ??= []).Add(change);

    public void Clear(int shot) => changes[shot]?.Clear();

    /// <summary>Whether these are priors for so many shots of a problem, as those from another node may not be.</summary>
    public bool Fit(Problem problem, int shots)
    {
        static bool IsProbability(float p) => p is >= 0 and <= 1;
        bool Fits(PriorChange change) => (uint)change.Index < (uint)problem.CorrectionBits
            && IsProbability(change.X) && IsProbability(change.Y) && IsProbability(change.Z);

        return changes.Length == shots && changes.All(own => own is null || own.TrueForAll(Fits));
    }
}
