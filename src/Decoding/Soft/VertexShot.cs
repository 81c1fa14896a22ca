namespace ActorDecoder.Decoding;

/// <summary>What one vertex knows of one shot: its syndrome, and the four <see cref="Belief"/> bytes of each square.</summary>
internal sealed class VertexShot(int squares)
{
    private readonly uint[] beliefs = new uint[2 * squares];

    public uint Syndrome { get; set; }

    /// <summary>The <see cref="SoftShot.FreshLeg"/> that the beliefs belong to.</summary>
    public int FreshLeg { get; private set; }

    public Span<uint> Beliefs => beliefs.AsSpan(0, squares);

    /// <summary>The beliefs as the next class of the ring last heard them.</summary>
    public Span<uint> Sent => beliefs.AsSpan(squares);

    /// <summary>Forgets the beliefs if the shot has started from nothing since they were written.</summary>
    public void MoveTo(int freshLeg)
    {
        if (freshLeg != FreshLeg)
            Array.Clear(beliefs);
        FreshLeg = freshLeg;
    }

    /// <summary>The OR of all beliefs.</summary>
    public uint Said()
    {
        uint said = 0;
        foreach (uint square in Beliefs)
            said |= square;
        return said;
    }

    public UInt128 Decisions(VertexClass c)
    {
        UInt128 view = 0;
        for (int s = 0; s < squares; s++)
            view |= Belief.Decision(beliefs[s], c) ? UInt128.One << s : 0;
        return view;
    }
}
