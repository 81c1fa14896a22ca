using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>The counts that steer a shot, for one vertex or summed over a class.</summary>
/// <param name="Unmet">The vertices whose new decision misses their syndrome.</param>
/// <param name="HeardUnmet">The vertices whose syndrome is missed by the decision that they heard from their diagonal.</param>
internal readonly record struct Misses(int Unmet, int HeardUnmet)
{
    public static Misses Of(SteeringCounts<int> sum) => new(sum.First, sum.Second);

    public SteeringCounts<ushort> ToSteering() => new((ushort)Unmet, (ushort)HeardUnmet);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Misses operator +(Misses x, Misses y) => new(x.Unmet + y.Unmet, x.HeardUnmet + y.HeardUnmet);
}
