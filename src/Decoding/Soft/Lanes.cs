using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>The lanes of AVX-512.</summary>
internal readonly struct Lanes16(Vector512<float> floats) : ILanes<Lanes16>
{
    private readonly Vector512<float> floats = floats;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(Inline)] public static Lanes16 Float(float value) => new(Vector512.Create(value));
    [MethodImpl(Inline)] public static Lanes16 Integer(int value) => new(Vector512.Create(value).AsSingle());
    [MethodImpl(Inline)] public static Lanes16 operator +(Lanes16 left, Lanes16 right) => new(left.floats + right.floats);
    [MethodImpl(Inline)] public static Lanes16 operator -(Lanes16 left, Lanes16 right) => new(left.floats - right.floats);
    [MethodImpl(Inline)] public static Lanes16 operator *(Lanes16 left, Lanes16 right) => new(left.floats * right.floats);
    [MethodImpl(Inline)] public static Lanes16 operator /(Lanes16 left, Lanes16 right) => new(left.floats / right.floats);
    [MethodImpl(Inline)] public static Lanes16 operator &(Lanes16 left, Lanes16 right) => new(left.floats & right.floats);
    [MethodImpl(Inline)] public static Lanes16 operator |(Lanes16 left, Lanes16 right) => new(left.floats | right.floats);
    [MethodImpl(Inline)] public static Lanes16 operator ^(Lanes16 left, Lanes16 right) => new(left.floats ^ right.floats);
    [MethodImpl(Inline)] public static Lanes16 operator <<(Lanes16 value, int bits) => new((value.floats.AsInt32() << bits).AsSingle());
    [MethodImpl(Inline)] public static Lanes16 operator >>(Lanes16 value, int bits) => new((value.floats.AsInt32() >> bits).AsSingle());
    [MethodImpl(Inline)] public static Lanes16 ToFloat(Lanes16 integers) => new(Vector512.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes16 Clamp(Lanes16 value, Lanes16 least, Lanes16 most) =>
        new(Vector512.MinNative(Vector512.MaxNative(value.floats, least.floats), most.floats));

    [MethodImpl(Inline)]
    public static Lanes16 AddIntegers(Lanes16 left, Lanes16 right) => new((left.floats.AsInt32() + right.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes16 MultiplyIntegers(Lanes16 left, Lanes16 right) => new((left.floats.AsInt32() * right.floats.AsInt32()).AsSingle());
}

/// <summary>The lanes of AVX2.</summary>
internal readonly struct Lanes8(Vector256<float> floats) : ILanes<Lanes8>
{
    private readonly Vector256<float> floats = floats;

    public static int Count => Vector256<float>.Count;

    [MethodImpl(Inline)] public static Lanes8 Float(float value) => new(Vector256.Create(value));
    [MethodImpl(Inline)] public static Lanes8 Integer(int value) => new(Vector256.Create(value).AsSingle());
    [MethodImpl(Inline)] public static Lanes8 operator +(Lanes8 left, Lanes8 right) => new(left.floats + right.floats);
    [MethodImpl(Inline)] public static Lanes8 operator -(Lanes8 left, Lanes8 right) => new(left.floats - right.floats);
    [MethodImpl(Inline)] public static Lanes8 operator *(Lanes8 left, Lanes8 right) => new(left.floats * right.floats);
    [MethodImpl(Inline)] public static Lanes8 operator /(Lanes8 left, Lanes8 right) => new(left.floats / right.floats);
    [MethodImpl(Inline)] public static Lanes8 operator &(Lanes8 left, Lanes8 right) => new(left.floats & right.floats);
    [MethodImpl(Inline)] public static Lanes8 operator |(Lanes8 left, Lanes8 right) => new(left.floats | right.floats);
    [MethodImpl(Inline)] public static Lanes8 operator ^(Lanes8 left, Lanes8 right) => new(left.floats ^ right.floats);
    [MethodImpl(Inline)] public static Lanes8 operator <<(Lanes8 value, int bits) => new((value.floats.AsInt32() << bits).AsSingle());
    [MethodImpl(Inline)] public static Lanes8 operator >>(Lanes8 value, int bits) => new((value.floats.AsInt32() >> bits).AsSingle());
    [MethodImpl(Inline)] public static Lanes8 ToFloat(Lanes8 integers) => new(Vector256.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes8 Clamp(Lanes8 value, Lanes8 least, Lanes8 most) =>
        new(Vector256.MinNative(Vector256.MaxNative(value.floats, least.floats), most.floats));

    [MethodImpl(Inline)]
    public static Lanes8 AddIntegers(Lanes8 left, Lanes8 right) => new((left.floats.AsInt32() + right.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes8 MultiplyIntegers(Lanes8 left, Lanes8 right) => new((left.floats.AsInt32() * right.floats.AsInt32()).AsSingle());
}

/// <summary>The lanes of NEON and SSE.</summary>
internal readonly struct Lanes4(Vector128<float> floats) : ILanes<Lanes4>
{
    private readonly Vector128<float> floats = floats;

    public static int Count => Vector128<float>.Count;

    [MethodImpl(Inline)] public static Lanes4 Float(float value) => new(Vector128.Create(value));
    [MethodImpl(Inline)] public static Lanes4 Integer(int value) => new(Vector128.Create(value).AsSingle());
    [MethodImpl(Inline)] public static Lanes4 operator +(Lanes4 left, Lanes4 right) => new(left.floats + right.floats);
    [MethodImpl(Inline)] public static Lanes4 operator -(Lanes4 left, Lanes4 right) => new(left.floats - right.floats);
    [MethodImpl(Inline)] public static Lanes4 operator *(Lanes4 left, Lanes4 right) => new(left.floats * right.floats);
    [MethodImpl(Inline)] public static Lanes4 operator /(Lanes4 left, Lanes4 right) => new(left.floats / right.floats);
    [MethodImpl(Inline)] public static Lanes4 operator &(Lanes4 left, Lanes4 right) => new(left.floats & right.floats);
    [MethodImpl(Inline)] public static Lanes4 operator |(Lanes4 left, Lanes4 right) => new(left.floats | right.floats);
    [MethodImpl(Inline)] public static Lanes4 operator ^(Lanes4 left, Lanes4 right) => new(left.floats ^ right.floats);
    [MethodImpl(Inline)] public static Lanes4 operator <<(Lanes4 value, int bits) => new((value.floats.AsInt32() << bits).AsSingle());
    [MethodImpl(Inline)] public static Lanes4 operator >>(Lanes4 value, int bits) => new((value.floats.AsInt32() >> bits).AsSingle());
    [MethodImpl(Inline)] public static Lanes4 ToFloat(Lanes4 integers) => new(Vector128.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes4 Clamp(Lanes4 value, Lanes4 least, Lanes4 most) =>
        new(Vector128.MinNative(Vector128.MaxNative(value.floats, least.floats), most.floats));

    [MethodImpl(Inline)]
    public static Lanes4 AddIntegers(Lanes4 left, Lanes4 right) => new((left.floats.AsInt32() + right.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes4 MultiplyIntegers(Lanes4 left, Lanes4 right) => new((left.floats.AsInt32() * right.floats.AsInt32()).AsSingle());
}

/// <summary>One lane without vector instructions: the fallback, and what the tests compare the others with.</summary>
internal readonly struct Lanes1(int bits) : ILanes<Lanes1>
{
    private readonly int bits = bits;

    public static int Count => 1;

    public float Value => BitConverter.Int32BitsToSingle(bits);

    public static Lanes1 Float(float value) => new(BitConverter.SingleToInt32Bits(value));
    public static Lanes1 Integer(int value) => new(value);
    public static Lanes1 operator +(Lanes1 left, Lanes1 right) => Float(left.Value + right.Value);
    public static Lanes1 operator -(Lanes1 left, Lanes1 right) => Float(left.Value - right.Value);
    public static Lanes1 operator *(Lanes1 left, Lanes1 right) => Float(left.Value * right.Value);
    public static Lanes1 operator /(Lanes1 left, Lanes1 right) => Float(left.Value / right.Value);
    public static Lanes1 operator &(Lanes1 left, Lanes1 right) => new(left.bits & right.bits);
    public static Lanes1 operator |(Lanes1 left, Lanes1 right) => new(left.bits | right.bits);
    public static Lanes1 operator ^(Lanes1 left, Lanes1 right) => new(left.bits ^ right.bits);
    public static Lanes1 operator <<(Lanes1 value, int bits) => new(value.bits << bits);
    public static Lanes1 operator >>(Lanes1 value, int bits) => new(value.bits >> bits);
    public static Lanes1 ToFloat(Lanes1 integers) => Float(integers.bits);
    public static Lanes1 Clamp(Lanes1 value, Lanes1 least, Lanes1 most) => Float(Math.Clamp(value.Value, least.Value, most.Value));
    public static Lanes1 AddIntegers(Lanes1 left, Lanes1 right) => new(left.bits + right.bits);
    public static Lanes1 MultiplyIntegers(Lanes1 left, Lanes1 right) => new(left.bits * right.bits);
}
