using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// A qubit's prior in one word: the costs log2(P(no error) / P(error)) of X, of Z and of both, as signed integers.
/// Integers add up alike in any order, so that every engine prefers the same candidate.
/// </summary>
internal static class Prior
{
    public const int FieldBits = 10, StepsPerBit = 16, BothShift = 2 * FieldBits;

    /// <summary>Stands in for a probability of zero, which keeps every cost finite and within its field.</summary>
    private const double Least = 1.0 / (1 << 30);

    public static int Shift(ErrorType errors) => FieldBits * (int)errors;

    /// <summary>The prior for decoding X and Z jointly.</summary>
    public static uint Joint(double px, double py, double pz)
    {
        double none = 1 - px - py - pz;
        return Field(none, px) | (Field(none, pz) << FieldBits) | (Field(none, py) << BothShift);
    }

    /// <summary>The prior for decoding one type, which strikes with probability <paramref name="p"/>.</summary>
    public static uint Single(ErrorType errors, double p) => Field(1 - p, p) << Shift(errors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Cost(uint prior, bool x, bool z) =>
        x || z ? (int)(prior << (32 - FieldBits - (x && z ? BothShift : x ? 0 : FieldBits))) >> (32 - FieldBits) : 0;

    /// <summary>Whether some error is likelier than none.</summary>
    public static bool ExpectsError(uint prior) =>
        Cost(prior, true, false) < 0 || Cost(prior, false, true) < 0 || Cost(prior, true, true) < 0;

    /// <summary>The probability that a qubit has an error of this type, alone or as part of a Y.</summary>
    public static double Chance((double X, double Y, double Z) qubit, ErrorType errors) =>
        qubit.Y + (errors == ErrorType.X ? qubit.X : qubit.Z);

    /// <summary>The log-likelihood ratio in bits of an error that has probability <paramref name="p"/>.</summary>
    public static float Ratio(double p) => Ratio(1 - p, p);

    private static float Ratio(double none, double error) =>
        LaneMath.Log2(Lanes1.Float((float)(Math.Max(none, Least) / Math.Max(error, Least)))).Value;

    private static uint Field(double none, double error) =>
        (uint)(int)MathF.Round(Ratio(none, error) * StepsPerBit) & ((1u << FieldBits) - 1);
}
