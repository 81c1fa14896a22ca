using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>The counts that steer a shot, for one vertex or summed over a class.</summary>
/// <param name="Unmet">The vertices whose new decision misses their syndrome.</param>
/// <param name="HeardUnmet">The vertices whose syndrome is missed by the decision that they heard from their diagonal.</param>
internal readonly record struct Misses(int Unmet, int HeardUnmet)
{
    public static Misses operator +(Misses x, Misses y) => new(x.Unmet + y.Unmet, x.HeardUnmet + y.HeardUnmet);
}

/// <summary>
/// The soft rule of one class of vertices, for as many views at once as there are lanes. A lane may hold any vertex
/// in any shot, so lanes stay full when few shots are left. One thread's own.
/// </summary>
internal abstract unsafe class SoftKernel
{
    protected const int Syndromes = 0, Seeds = 1, Memories = 2, Spreads = 3, Jitters = 4, Dampings = 5, Unmet = 6, HeardUnmet = 7;
    private const int Registers = 8, Alignment = 64;

    // Pinned, and kept alive by this field for the pointers into it.
    private readonly uint[] block;

    protected SoftKernel(SoftView view)
    {
        (View, Lanes) = (view, view.Lanes);
        var (lanes, squares, trellisSlots) = (view.Lanes, view.Squares, view.Trellis.SlotCount);
        block = GC.AllocateArray<uint>(((Registers + (3 * squares) + trellisSlots) * lanes) + (Alignment / sizeof(uint)), pinned: true);
        Header = (uint*)(((nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(block)) + Alignment - 1) & -Alignment);
        Words = Header + (Registers * lanes);
        Priors = Words + (squares * lanes);
    }

    /// <summary>The widest lanes that this processor has.</summary>
    public static int WidestLanes =>
        Vector512.IsHardwareAccelerated ? 16 : Vector256.IsHardwareAccelerated ? 8 : Vector128.IsHardwareAccelerated ? 4 : 1;

    public SoftView View { get; }

    public int Lanes { get; }

    /// <summary>Entry s·<see cref="Lanes"/> + lane is the word of square s. <see cref="Run"/> replaces this class's <see cref="Note"/>.</summary>
    public uint* Words { get; }

    /// <summary>Each square's <see cref="Prior"/>, laid out like <see cref="Words"/>. They last from run to run.</summary>
    public uint* Priors { get; }

    protected uint* Header { get; }

    public static SoftKernel Create(SoftView view) => view.Lanes switch
    {
        16 => new SoftRule<Lanes16>(view),
        8 => new SoftRule<Lanes8>(view),
        4 => new SoftRule<Lanes4>(view),
        _ => new SoftRule<Lanes1>(view),
    };

    /// <summary>Gives every square of every lane one prior.</summary>
    public void SetPriors(uint prior) => new Span<uint>(Priors, View.Squares * Lanes).Fill(prior);

    /// <summary>Says which vertex a lane holds, and in which leg.</summary>
    [MethodImpl(Inline)]
    public void Set(int lane, int point, uint syndrome, int leg)
    {
        ref readonly var temper = ref Legs.TemperOf(leg);
        uint* header = Header + lane;
        header[Syndromes * Lanes] = syndrome;
        header[Seeds * Lanes] = Legs.Seed(leg, View.Class, point, syndrome);
        ((float*)header)[Memories * Lanes] = temper.Memory;
        ((float*)header)[Spreads * Lanes] = temper.Spread;
        ((float*)header)[Jitters * Lanes] = temper.Jitter;
        ((float*)header)[Dampings * Lanes] = temper.Damping;
    }

    [MethodImpl(Inline)]
    public Misses MissesOf(int lane) =>
        new(Header[(Unmet * Lanes) + lane] != 0 ? 1 : 0, Header[(HeardUnmet * Lanes) + lane] != 0 ? 1 : 0);

    public abstract void Run();
}
