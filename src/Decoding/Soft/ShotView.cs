namespace ActorDecoder.Decoding;

/// <summary>What one vertex knows of one shot: its syndrome, and each square's word of <see cref="Note"/> values.</summary>
internal sealed class ShotView(int squares)
{
    private readonly uint[] words = new uint[2 * squares];

    public uint Syndrome { get; set; }

    /// <summary>The <see cref="SoftShot.FreshLeg"/> that the words belong to.</summary>
    public int FreshLeg { get; private set; }

    public Span<uint> Words => words.AsSpan(0, squares);

    /// <summary>The words as the next class of the ring last heard them.</summary>
    public Span<uint> Sent => words.AsSpan(squares);

    /// <summary>Forgets the words if the shot has started from nothing since they were written.</summary>
    public void MoveTo(int freshLeg)
    {
        if (freshLeg != FreshLeg)
            Array.Clear(words);
        FreshLeg = freshLeg;
    }

    /// <summary>The OR of all words.</summary>
    public uint Said()
    {
        uint said = 0;
        foreach (uint word in Words)
            said |= word;
        return said;
    }

    public UInt128 Decisions(VertexClass c)
    {
        UInt128 view = 0;
        for (int s = 0; s < squares; s++)
            view |= Note.Decision(words[s], c) ? UInt128.One << s : 0;
        return view;
    }
}
