using System.Runtime.CompilerServices;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>
/// The soft rule of one class of vertices, for as many views at once as there are lanes. A lane may hold any vertex
/// in any shot, so lanes stay full when few shots are left. One thread's own.
/// </summary>
internal abstract unsafe class SoftKernel
{
    // The cells of the header: what the caller says of each lane's vertex, and the two checks that the rule makes.
    // Randomized is the float 1 in a lane whose round is randomized, and 0 in any other.
    protected const int Syndromes = 0, Seeds = 1, Randomized = 2, Unmet = 3, HeardUnmet = 4;
    private const int HeaderCells = 5;

    private readonly AlignedArray<uint> memory;

    protected SoftKernel(ClassTables tables)
    {
        (Tables, Lanes) = (tables, tables.Lanes);

        // After the header come four cells for each square (beliefs, salt, prior and input), and then those of the trellis.
        memory = new((HeaderCells + (4 * tables.Squares) + tables.Trellis.CellCount) * Lanes);
        Beliefs = Header + (HeaderCells * Lanes);
        Salts = Beliefs + (tables.Squares * Lanes);
        Priors = Salts + (tables.Squares * Lanes);
    }

    public ClassTables Tables { get; }

    public int Lanes { get; }

    /// <summary>Entry s·<see cref="Lanes"/> + lane holds the four beliefs about square s.</summary>
    public uint* Beliefs { get; }

    /// <summary>Each square's <see cref="Prior"/>, laid out like <see cref="Beliefs"/>. They last from run to run.</summary>
    public uint* Priors { get; }

    /// <summary>Each square's <see cref="Salt"/>, in the same layout. Only a randomized round needs them.</summary>
    public uint* Salts { get; }

    protected uint* Header => memory.Start;

    public static SoftKernel Create(ClassTables tables) => tables.Lanes switch
    {
        16 => new SoftRule<Lanes16>(tables),
        8 => new SoftRule<Lanes8>(tables),
        4 => new SoftRule<Lanes4>(tables),
        _ => new SoftRule<Lanes1>(tables),
    };

    /// <summary>A random odd number for each square. Times a leg's seed, it draws the factor on the square's prior.</summary>
    public static uint Salt(int square) => (uint)SeededRandom.Mix((ulong)square + 1) | 1;

    /// <summary>Gives every square of every lane one prior.</summary>
    public void SetPriors(uint prior) => new Span<uint>(Priors, Tables.Squares * Lanes).Fill(prior);

    /// <summary>Gives a lane its vertex's syndrome, and says how the rule is applied to it.</summary>
    [MethodImpl(Inline)]
    public void Set(int lane, uint syndrome, RoundOrder order)
    {
        uint* header = Header + lane;
        header[Syndromes * Lanes] = syndrome;
        header[Seeds * Lanes] = order.Seed;
        ((float*)header)[Randomized * Lanes] = order.Kind == RoundKind.Randomized ? 1 : 0;
    }

    [MethodImpl(Inline)]
    public Misses MissesOf(int lane) =>
        new(Header[(Unmet * Lanes) + lane] != 0 ? 1 : 0, Header[(HeardUnmet * Lanes) + lane] != 0 ? 1 : 0);

    /// <summary>Replaces this class's <see cref="Belief"/> about every square, in every lane.</summary>
    public abstract void Run();
}
