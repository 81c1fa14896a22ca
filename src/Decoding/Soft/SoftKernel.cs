using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>
/// The soft rule of one class of vertices, for as many views at once as there are lanes. A lane may hold any vertex
/// in any shot, so lanes stay full when few shots are left. One thread's own.
/// </summary>
internal abstract unsafe class SoftKernel
{
    // The cells of the header: what the caller says of each lane's vertex, and the two checks that the rule makes.
    protected const int Syndromes = 0, Seeds = 1, Memories = 2, MemoryWidths = 3, Jitters = 4, Dampings = 5;
    protected const int Unmet = 6, HeardUnmet = 7;
    private const int HeaderCells = 8, Alignment = 64;

    // Pinned, and kept alive by this field for the pointers into it.
    private readonly uint[] block;

    protected SoftKernel(ClassTables tables)
    {
        (Tables, Lanes) = (tables, tables.Lanes);

        // After the header come three cells for each square (beliefs, prior and input), and then those of the trellis.
        int cells = HeaderCells + (3 * tables.Squares) + tables.Trellis.CellCount;
        block = GC.AllocateArray<uint>((cells * Lanes) + (Alignment / sizeof(uint)), pinned: true);
        nint start = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(block));
        Header = (uint*)((start + Alignment - 1) & -Alignment);
        Beliefs = Header + (HeaderCells * Lanes);
        Priors = Beliefs + (tables.Squares * Lanes);
    }

    public ClassTables Tables { get; }

    public int Lanes { get; }

    /// <summary>Entry s·<see cref="Lanes"/> + lane holds the four beliefs about square s.</summary>
    public uint* Beliefs { get; }

    /// <summary>Each square's <see cref="Prior"/>, laid out like <see cref="Beliefs"/>. They last from run to run.</summary>
    public uint* Priors { get; }

    protected uint* Header { get; }

    public static SoftKernel Create(ClassTables tables) => tables.Lanes switch
    {
        16 => new SoftRule<Lanes16>(tables),
        8 => new SoftRule<Lanes8>(tables),
        4 => new SoftRule<Lanes4>(tables),
        _ => new SoftRule<Lanes1>(tables),
    };

    /// <summary>Gives every square of every lane one prior.</summary>
    public void SetPriors(uint prior) => new Span<uint>(Priors, Tables.Squares * Lanes).Fill(prior);

    /// <summary>Says which vertex a lane holds, and in which leg.</summary>
    [MethodImpl(Inline)]
    public void Set(int lane, int point, uint syndrome, int leg)
    {
        ref readonly var weights = ref LegWeights.Of(leg);
        uint* header = Header + lane;
        header[Syndromes * Lanes] = syndrome;
        header[Seeds * Lanes] = LegWeights.Seed(leg, Tables.Class, point, syndrome);
        ((float*)header)[Memories * Lanes] = weights.Memory;
        ((float*)header)[MemoryWidths * Lanes] = weights.MemoryWidth;
        ((float*)header)[Jitters * Lanes] = weights.Jitter;
        ((float*)header)[Dampings * Lanes] = weights.Damping;
    }

    [MethodImpl(Inline)]
    public Misses MissesOf(int lane) =>
        new(Header[(Unmet * Lanes) + lane] != 0 ? 1 : 0, Header[(HeardUnmet * Lanes) + lane] != 0 ? 1 : 0);

    /// <summary>Replaces this class's <see cref="Belief"/> about every square, in every lane.</summary>
    public abstract void Run();
}
