namespace ActorDecoder.Decoding;

/// <summary>
/// Some 32-bit lanes, read as floats by the arithmetic operators and as integers by all else. Every operation is one
/// that IEEE 754 rounds exactly, so a lane's result depends neither on the width nor on the instruction set.
/// </summary>
internal interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Float(float value);

    static abstract T Integer(int value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T operator <<(T value, int bits);

    /// <summary>The shift that keeps the sign, so that a shift by 31 makes a mask of the top bit.</summary>
    static abstract T operator >>(T value, int bits);

    /// <summary>Instruction sets differ on NaN, so no operand may be one.</summary>
    static abstract T Clamp(T value, T least, T most);

    static abstract T AddIntegers(T left, T right);

    static abstract T MultiplyIntegers(T left, T right);

    static abstract T ToFloat(T integers);
}
