using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// A qubit's prior in one word: the costs log2(P(no error) / P(error)) of X, of Z and of both, as signed integers.
/// Integers add up alike in any order, so that every engine prefers the same candidate.
/// </summary>
internal static class Prior
{
    public const int FieldBits = 10, StepsPerBit = 16, BothShift = 2 * FieldBits;

    public static int Shift(ErrorType errors) => FieldBits * (int)errors;

    /// <summary>The prior for decoding some types of error on a qubit with these probabilities.</summary>
    public static uint Of(ErrorTypes errors, (double X, double Y, double Z) qubit) => errors == ErrorTypes.Both
        ? Joint(qubit.X, qubit.Y, qubit.Z)
        : Single(errors.Single(), Priors.Chance(qubit, errors.Single()));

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

    private static uint Field(double none, double error) =>
        (uint)(int)MathF.Round(LogOdds.Between(none, error) * StepsPerBit) & ((1u << FieldBits) - 1);
}
