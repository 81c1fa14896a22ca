using System.Runtime.CompilerServices;

namespace ActorDecoder.Simulation;

/// <summary>
/// Each qubit's two local syndromes with their places, which spares the walk to a square's corners.
/// It exists only for Tanner codes that are small enough for it to stay in a core's cache.
/// </summary>
internal sealed class SyndromeTable
{
    private static readonly ConditionalWeakTable<SyndromeMap, SyndromeTable> Tables = [];

    private readonly (ushort FirstAt, ushort First, ushort SecondAt, ushort Second)[] entries;

    private SyndromeTable(CodeLayout code, ErrorType errors)
    {
        (ushort At, ushort Bits) Corner(int qubit, VertexClass c)
        {
            var (g, square) = code.Complex.Locate(qubit);
            return ((ushort)code.FirstCheck(c, code.Complex.Corner(VertexClass.V00, g, square, c)),
                (ushort)code.Local.View(errors, c).SquareSyndromes[square]);
        }

        entries = new (ushort, ushort, ushort, ushort)[code.Qubits];
        for (int qubit = 0; qubit < entries.Length; qubit++)
        {
            ref var entry = ref entries[qubit];
            (entry.FirstAt, entry.First) = Corner(qubit, errors.CheckingClasses()[0]);
            (entry.SecondAt, entry.Second) = Corner(qubit, errors.CheckingClasses()[1]);
        }
    }

    /// <summary>The table of a code, or null if it has none.</summary>
    public static SyndromeTable? Of(CodeLayout code, ErrorType errors) =>
        code.Local.Construction == Construction.Tanner && Math.Max(code.Qubits / 2, code.Checks(errors)) <= ushort.MaxValue
            && errors.CheckingClasses().ToArray().All(c => code.CheckBits(c) <= 16)
        ? Tables.GetValue(code.SyndromeMap(errors), _ => new(code, errors)) : null;

    /// <summary>Adds the syndrome of one qubit to a <see cref="Bits"/> vector, whose spare word it relies on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int qubit, ref ulong syndrome)
    {
        ref var entry = ref entries[qubit];
        AddField(ref syndrome, entry.FirstAt, entry.First);
        AddField(ref syndrome, entry.SecondAt, entry.Second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddField(ref ulong syndrome, uint at, uint field)
    {
        ref byte start = ref Unsafe.Add(ref Unsafe.As<ulong, byte>(ref syndrome), at >> 3);
        Unsafe.WriteUnaligned(ref start, Unsafe.ReadUnaligned<uint>(ref start) ^ (field << (int)(at & 7)));
    }
}
