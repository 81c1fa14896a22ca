using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The errors of a range of vertices of a Tanner code, for one type of error. It has a syndrome for each checking vertex and
/// shot, and a view of the residual for each vertex of the output class and shot. So its memory follows the range, and not n.
/// </summary>
internal sealed class ComplexShardShots<T> : IShardShots where T : unmanaged, IBinaryInteger<T>
{
    private const int QubitsAtATime = 256;

    private readonly SquareComplex complex;
    private readonly (VertexWords<uint> Syndromes, uint[] OfSquare)[] checking;
    private readonly VertexWords<T> residuals;
    private readonly WordArena payloads = new();

    /// <param name="code">The code.</param>
    /// <param name="errors">The type of error.</param>
    /// <param name="firstVertex">The first vertex of the range.</param>
    /// <param name="endVertex">The vertex after its last.</param>
    public ComplexShardShots(CodeLayout code, ErrorType errors, int firstVertex, int endVertex)
    {
        complex = code.Complex;
        checking = Array.ConvertAll(
            errors.CheckingClasses().ToArray(),
            c => (new VertexWords<uint>(c, firstVertex, endVertex), code.Local.View(errors, c).SquareSyndromes));
        residuals = new VertexWords<T>(errors.OutputClass(), firstVertex, endVertex);
    }

    public void Begin(int shots)
    {
        payloads.Recycle();
        residuals.Clear(shots);
        foreach (var (syndromes, _) in checking)
            syndromes.Clear(shots);
    }

    public void AddErrors(int shot, ReadOnlySpan<int> qubits)
    {
        for (int done = 0; done < qubits.Length; done += QubitsAtATime)
            AddFew(shot, qubits.Slice(done, Math.Min(QubitsAtATime, qubits.Length - done)));
    }

    public IReadOnlyList<Parcel> FirstInputs() => [.. checking.SelectMany(each => each.Syndromes.NonZero(payloads))];

    public void AddCorrections(IReadOnlyList<Parcel> parcels)
    {
        foreach (var (vertex, words) in parcels)
        {
            foreach (var (shot, view) in words.As<ShotWord<T>>())
                residuals[VertexId.Point(vertex), shot] ^= view;
        }
    }

    public IReadOnlyList<Parcel> Residuals() => residuals.NonZero(payloads);

    // Walks all squares to their corners of one class at a time, which lets the look-ups overlap.
    private void AddFew(int shot, ReadOnlySpan<int> qubits)
    {
        Span<SquareAt> located = stackalloc SquareAt[qubits.Length], corners = stackalloc SquareAt[qubits.Length];
        for (int i = 0; i < qubits.Length; i++)
            (located[i].G, located[i].Square) = complex.Locate(qubits[i]);
        foreach (var (syndromes, ofSquare) in checking)
        {
            located.CopyTo(corners);
            complex.Walk(VertexClass.V00, corners, syndromes.Class);
            var own = syndromes.KeepOwn(corners);
            foreach (var (g, square) in own)
                syndromes[g, shot] ^= ofSquare[square];
            if (syndromes.Class != residuals.Class)
                continue;
            foreach (var (g, square) in own)
                residuals[g, shot] ^= T.One << square;
        }
    }

    /// <summary>A word for each shot at each vertex of one class within a range.</summary>
    private sealed class VertexWords<TWord> where TWord : unmanaged, IBinaryInteger<TWord>
    {
        // An odd multiple of this many words between vertices keeps them from all falling into the same cache set.
        private const int Alignment = 16;

        private readonly int firstPoint, points;
        private TWord[] words = [];
        private ShotWord<TWord>[] found = [];
        private int shots, stride;

        public VertexWords(VertexClass c, int firstVertex, int endVertex)
        {
            Class = c;
            firstPoint = VertexId.PointsBefore(c, firstVertex);
            points = VertexId.PointsBefore(c, endVertex) - firstPoint;
        }

        public VertexClass Class { get; }

        public ref TWord this[int point, int shot] => ref words[((point - firstPoint) * stride) + shot];

        public void Clear(int newShots)
        {
            shots = newShots;
            stride = shots < Alignment * Alignment ? shots : ((shots + Alignment - 1) / Alignment * Alignment) | Alignment;
            if (words.Length < points * stride)
                words = new TWord[points * stride];
            else
                Array.Clear(words, 0, points * stride);
            if (found.Length < shots)
                found = new ShotWord<TWord>[shots];
        }

        /// <summary>Moves the squares whose corner is in the range to the front, and returns those.</summary>
        public Span<SquareAt> KeepOwn(Span<SquareAt> corners)
        {
            // Always write, and count only what is kept: a branch here could not be predicted.
            int kept = 0;
            foreach (var corner in corners)
            {
                corners[kept] = corner;
                kept += (uint)(corner.G - firstPoint) < (uint)points ? 1 : 0;
            }
            return corners[..kept];
        }

        /// <summary>For each vertex that has any, its words that are not zero, by ascending shot.</summary>
        public List<Parcel> NonZero(WordArena memory)
        {
            List<Parcel> parcels = [];
            for (int point = 0; point < points; point++)
            {
                var payload = MemoryMarshal.Cast<ShotWord<TWord>, uint>(FindNonZero(words.AsSpan(point * stride, shots)));
                if (payload.IsEmpty)
                    continue;
                parcels.Add(new(VertexId.Of(Class, firstPoint + point), memory.Take(payload.Length)));
                payload.CopyTo(parcels[^1].Words);
            }
            return parcels;
        }

        private Span<ShotWord<TWord>> FindNonZero(ReadOnlySpan<TWord> ofShot)
        {
            var (listed, count) = (found, 0);
            for (int shot = 0; shot < ofShot.Length; shot++)
            {
                listed[count] = new(shot, ofShot[shot]);
                count += Word.OneIfSet(ofShot[shot]);
            }
            return listed.AsSpan(0, count);
        }
    }
}
