namespace ActorDecoder.Decoding;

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
    public static Lanes1 Clamp(Lanes1 value, Lanes1 least, Lanes1 most) =>
        Float(Math.Clamp(value.Value, least.Value, most.Value));
    public static Lanes1 AddIntegers(Lanes1 left, Lanes1 right) => new(left.bits + right.bits);
    public static Lanes1 MultiplyIntegers(Lanes1 left, Lanes1 right) => new(left.bits * right.bits);
}
