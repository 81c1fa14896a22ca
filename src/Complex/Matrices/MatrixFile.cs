namespace ActorDecoder.Complex;

/// <summary>A check matrix as read from a file in any format, told apart by content.</summary>
/// <param name="Matrix">The matrix.</param>
/// <param name="MayBeTransposed">Whether the format leaves open which side is the qubits.</param>
internal sealed record MatrixFile(SparseMatrix Matrix, bool MayBeTransposed = false)
{
    /// <summary>Whether a file is of a kind that holds both matrices of a code.</summary>
    public static bool HoldsPair(byte[] bytes) => Npz.Starts(bytes) || ChallengeJson.Starts(TextScanner.ToUtf8(bytes).Span);

    /// <summary>Reads a matrix. From a file that holds both, it takes the one that detects such errors.</summary>
    public static MatrixFile Parse(byte[] bytes, string name, ErrorType errors, bool fromPair = false)
    {
        if (Npz.Starts(bytes))
            return new(Npz.Read(bytes, name, CheckPair.Key(errors), fromPair));
        if (NpyArray.Starts(bytes))
            return new(new NpyArray(new MemoryStream(bytes), bytes.Length, name).ReadMatrix());

        var text = TextScanner.ToUtf8(bytes).Span;
        if (bytes is [0x1F, 0x8B, ..])
            throw new InputException($"{name}: the file is compressed with gzip; unpack it first");
        if (text[..Math.Min(text.Length, 512)].Contains((byte)0))
            throw new InputException($"{name}: this is a binary file, but neither .npy nor .npz; save it as one of them");
        if (ChallengeJson.IsObject(text))
            return new(ChallengeJson.Read(text, name, errors == ErrorType.X ? "Z" : "X"));
        if (MatrixMarket.Starts(text))
            return new(MatrixMarket.Read(text, name));
        var scanner = new TextScanner(text, name);
        scanner.NextDataLine();
        return Alist.Starts(scanner) ? new(Alist.Read(text, name), MayBeTransposed: true) : new(DenseText.Read(text, name));
    }

    /// <summary>The matrices that the file may mean.</summary>
    public SparseMatrix[] Readings() => MayBeTransposed ? [Matrix, Matrix.Transpose()] : [Matrix];
}
