using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>What one vertex did for one shot in one step. The coordinator learns only the sums, never a view.</summary>
/// <param name="Shot">The shot.</param>
/// <param name="Rows">The edge messages that it sent along A-edges.</param>
/// <param name="Columns">The edge messages that it sent along B-edges.</param>
/// <param name="Before">The weight of its mismatch before its flip, or another count of the decoder's choice.</param>
/// <param name="After">The weight after it, or another count of the decoder's choice.</param>
/// <param name="Flips">Its flips.</param>
[StructLayout(LayoutKind.Sequential, Size = 8)]
internal readonly record struct Tally(ushort Shot, byte Rows, byte Columns, byte Before, byte After, byte Flips);

/// <summary>What a vertex tells the coordinator after a step.</summary>
/// <param name="Edges">A bit for each edge that it wrote to.</param>
/// <param name="Holding">Whether it has something for a later step.</param>
/// <param name="Tallies">Its <see cref="Tally"/> values.</param>
/// <param name="Estimates">See <see cref="Outbox.Estimates"/>.</param>
/// <param name="Note">See <see cref="Outbox.Note"/>.</param>
internal readonly record struct VertexReply(
    ulong Edges, bool Holding, ArraySegment<uint> Tallies, ArraySegment<uint> Estimates, ArraySegment<uint> Note);

/// <summary>What a vertex writes in one step. One payload carries all shots' words for an edge.</summary>
internal sealed class Outbox(int degreeA, int degreeB)
{
    private readonly WordBuffer[] edges = [.. Enumerable.Range(0, degreeA + degreeB).Select(_ => new WordBuffer())];
    private readonly ArraySegment<uint>[] sealedEdges = new ArraySegment<uint>[degreeA + degreeB];
    private readonly WordBuffer tallies = new();

    /// <summary>
    /// For a vertex of the output class: words on its view to add to the corrections, each a <see cref="ShotWord{T}"/>
    /// of <see cref="ulong"/>, or of <see cref="UInt128"/> where views are wide.
    /// </summary>
    public WordBuffer Estimates { get; } = new();

    /// <summary>Words for the coordinator whose meaning is the decoder's own.</summary>
    public WordBuffer Note { get; } = new();

    /// <summary>The payloads for the A-edges. That of edge a may speak only of row a.</summary>
    public ReadOnlySpan<WordBuffer> Rows => new(edges, 0, degreeA);

    /// <summary>The payloads for the B-edges. That of edge b may speak only of column b.</summary>
    public ReadOnlySpan<WordBuffer> Columns => new(edges, degreeA, degreeB);

    /// <summary>Counts what the vertex did for a shot. Each value must fit in a byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tally(int shot, int rows, int columns, int before = 0, int after = 0, int flips = 0) =>
        tallies.Write((uint)(shot | (rows << 16) | (columns << 24)) | ((ulong)(uint)(before | (after << 8) | (flips << 16)) << 32));

    /// <summary>Moves all that was written to memory that can travel, and leaves the outbox empty.</summary>
    /// <param name="holding">What the program returned.</param>
    /// <param name="arena">Memory that lasts to the end of the next step. The note is kept out of it, as a schedule may want it for longer.</param>
    public VertexReply Seal(bool holding, WordArena arena)
    {
        int total = tallies.Count + Estimates.Count, used = 0;
        foreach (var edge in edges)
            total += edge.Count;
        var words = arena.Take(total);
        ArraySegment<uint> Take(WordBuffer buffer)
        {
            var taken = words.Slice(used, buffer.Count);
            buffer.Words.AsSpan().CopyTo(taken);
            used += buffer.Count;
            buffer.Clear();
            return taken;
        }

        ulong written = 0;
        for (int edge = 0; edge < edges.Length; edge++)
        {
            if (edges[edge].Count == 0)
                continue;
            written |= 1UL << edge;
            sealedEdges[edge] = Take(edges[edge]);
        }
        uint[] note = Note.Words.ToArray();
        Note.Clear();
        return new VertexReply(written, holding, Take(tallies), Take(Estimates), note);
    }

    /// <summary>The payload of an edge that the last <see cref="Seal"/> named.</summary>
    public ArraySegment<uint> Payload(int edge) => sealedEdges[edge];
}
