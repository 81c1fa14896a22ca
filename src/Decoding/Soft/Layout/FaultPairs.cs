using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>One mixed fault as one of its two parts holds it.</summary>
/// <param name="Part">The part.</param>
/// <param name="Partner">The other part.</param>
/// <param name="PartnerHome">The home of the other part.</param>
/// <param name="Opposite">The number of the pairing by which the other part holds the same mixed fault.</param>
/// <param name="Mixed">The mixed fault's number in the model.</param>
internal readonly record struct Pairing(int Part, int Partner, int PartnerHome, int Opposite, int Mixed);

/// <summary>The <see cref="MixedFaults"/> in a layout's numbers: a list of pairings, in the order of their parts.</summary>
internal sealed class FaultPairs
{
    private readonly int[] starts, partners;

    public FaultPairs(SoftLayout layout, MixedFaults mixed)
    {
        List<Pairing> all = [];
        starts = new int[layout.Faults + 1];
        FirstOfMixed = new int[layout.Model.Faults];
        Array.Fill(FirstOfMixed, -1);
        for (int part = 0; part < layout.Faults; part++)
        {
            int inModel = layout.ModelFault[part];
            foreach (int holder in (uint)inModel < layout.Model.Faults ? mixed.Holding(inModel) : [])
            {
                int partner = layout.FaultOfModelFault[mixed.OtherPart(holder, inModel)], opposite = FirstOfMixed[holder];
                if (opposite < 0)
                    FirstOfMixed[holder] = all.Count;
                else
                    all[opposite] = all[opposite] with { Opposite = all.Count };
                all.Add(new(part, partner, layout.HomeOf(partner), opposite, holder));
            }
            starts[part + 1] = all.Count;
        }
        (All, partners) = ([.. all], [.. all.Select(pairing => pairing.Partner)]);
        PartnerHomes = RowLists.Distinct(layout.Vertices, layout.Vertices, (vertex, add) =>
        {
            var (first, count) = layout.HomeFaults(vertex);
            foreach (var pairing in All.AsSpan(starts[first]..starts[first + count]))
                add(pairing.PartnerHome);
        });
        SideOf = FindSides(layout);
    }

    public Pairing[] All { get; }

    /// <summary>For each of the model's faults, one of its two pairings, or −1 if it is not mixed.</summary>
    public int[] FirstOfMixed { get; }

    /// <summary>A row for each vertex, with the homes of the partners of its own faults.</summary>
    public SparseMatrix PartnerHomes { get; }

    /// <summary>Each vertex's side, 1 or 2. Neighbours are on one side and partners on both, as far as that can hold.</summary>
    public byte[] SideOf { get; }

    /// <summary>The number of a fault's first pairing. Its last is the one before the next fault's first.</summary>
    public int Start(int fault) => starts[fault];

    public ReadOnlySpan<Pairing> Of(int fault) => All.AsSpan(starts[fault]..starts[fault + 1]);

    /// <summary>The partners of a fault's pairings, which are far quicker to go through than those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> PartnersOf(int fault) => partners.AsSpan(starts[fault]..starts[fault + 1]);

    private byte[] FindSides(SoftLayout layout)
    {
        var sides = new byte[layout.Vertices];
        Stack<(int Vertex, int Side)> reached = new(Enumerable.Range(0, sides.Length).Select(vertex => (vertex, 1)));
        while (reached.TryPop(out var next))
        {
            if (sides[next.Vertex] != 0)
                continue;
            sides[next.Vertex] = (byte)next.Side;
            foreach (int partner in PartnerHomes[next.Vertex])
                reached.Push((partner, 3 - next.Side));
            foreach (int neighbour in layout.Neighbours[next.Vertex])
                reached.Push((neighbour, next.Side));
        }
        return sides;
    }
}
