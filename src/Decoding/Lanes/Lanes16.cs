using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>The lanes of AVX-512.</summary>
internal readonly struct Lanes16(Vector512<float> floats) : ILanes<Lanes16>
{
    private readonly Vector512<float> floats = floats;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(Inline)]
    public static Lanes16 Float(float value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static Lanes16 Integer(int value) => new(Vector512.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes16 operator +(Lanes16 left, Lanes16 right) => new(left.floats + right.floats);

    [MethodImpl(Inline)]
    public static Lanes16 operator -(Lanes16 left, Lanes16 right) => new(left.floats - right.floats);

    [MethodImpl(Inline)]
    public static Lanes16 operator *(Lanes16 left, Lanes16 right) => new(left.floats * right.floats);

    [MethodImpl(Inline)]
    public static Lanes16 operator /(Lanes16 left, Lanes16 right) => new(left.floats / right.floats);

    [MethodImpl(Inline)]
    public static Lanes16 operator &(Lanes16 left, Lanes16 right) => new(left.floats & right.floats);

    [MethodImpl(Inline)]
    public static Lanes16 operator |(Lanes16 left, Lanes16 right) => new(left.floats | right.floats);

    [MethodImpl(Inline)]
    public static Lanes16 operator ^(Lanes16 left, Lanes16 right) => new(left.floats ^ right.floats);

    [MethodImpl(Inline)]
    public static Lanes16 operator <<(Lanes16 value, int bits) => new((value.floats.AsInt32() << bits).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes16 operator >>(Lanes16 value, int bits) => new((value.floats.AsInt32() >> bits).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes16 ToFloat(Lanes16 integers) => new(Vector512.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes16 Clamp(Lanes16 value, Lanes16 least, Lanes16 most) =>
        new(Vector512.MinNative(Vector512.MaxNative(value.floats, least.floats), most.floats));

    [MethodImpl(Inline)]
    public static Lanes16 AddIntegers(Lanes16 left, Lanes16 right) =>
        new((left.floats.AsInt32() + right.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes16 MultiplyIntegers(Lanes16 left, Lanes16 right) =>
        new((left.floats.AsInt32() * right.floats.AsInt32()).AsSingle());
}
