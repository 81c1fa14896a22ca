using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>The lanes of NEON and SSE.</summary>
internal readonly struct Lanes4(Vector128<float> floats) : ILanes<Lanes4>
{
    private readonly Vector128<float> floats = floats;

    public static int Count => Vector128<float>.Count;

    [MethodImpl(Inline)]
    public static Lanes4 Float(float value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static Lanes4 Integer(int value) => new(Vector128.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes4 operator +(Lanes4 left, Lanes4 right) => new(left.floats + right.floats);

    [MethodImpl(Inline)]
    public static Lanes4 operator -(Lanes4 left, Lanes4 right) => new(left.floats - right.floats);

    [MethodImpl(Inline)]
    public static Lanes4 operator *(Lanes4 left, Lanes4 right) => new(left.floats * right.floats);

    [MethodImpl(Inline)]
    public static Lanes4 operator /(Lanes4 left, Lanes4 right) => new(left.floats / right.floats);

    [MethodImpl(Inline)]
    public static Lanes4 operator &(Lanes4 left, Lanes4 right) => new(left.floats & right.floats);

    [MethodImpl(Inline)]
    public static Lanes4 operator |(Lanes4 left, Lanes4 right) => new(left.floats | right.floats);

    [MethodImpl(Inline)]
    public static Lanes4 operator ^(Lanes4 left, Lanes4 right) => new(left.floats ^ right.floats);

    [MethodImpl(Inline)]
    public static Lanes4 operator <<(Lanes4 value, int bits) => new((value.floats.AsInt32() << bits).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes4 operator >>(Lanes4 value, int bits) => new((value.floats.AsInt32() >> bits).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes4 ToFloat(Lanes4 integers) => new(Vector128.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes4 Clamp(Lanes4 value, Lanes4 least, Lanes4 most) =>
        new(Vector128.MinNative(Vector128.MaxNative(value.floats, least.floats), most.floats));

    [MethodImpl(Inline)]
    public static Lanes4 AddIntegers(Lanes4 left, Lanes4 right) =>
        new((left.floats.AsInt32() + right.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes4 MultiplyIntegers(Lanes4 left, Lanes4 right) =>
        new((left.floats.AsInt32() * right.floats.AsInt32()).AsSingle());
}
