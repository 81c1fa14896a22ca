using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Finds <i>exchanges</i>, the small sets of faults that flip nothing: a light stabilizer of a code, or in a model one or two
/// faults of the best correction and one or two others.
/// </summary>
internal sealed class Exchanges(SoftLayout layout, Correction best, Pieces pieces)
{
    private readonly HashSet<int> homes = [];
    private readonly List<int> nearby = [];
    private readonly List<int[]> found = [];

    /// <summary>The exchanges that hold one of some faults, or a partner. The list lasts until the next call.</summary>
    public List<int[]> At(int[] faults)
    {
        found.Clear();
        if (layout.StabilizersOfFault is not { } ofFault)
        {
            FindPairs(faults);
            if (layout.Pairs is { } pairs)
                FindForPartners(faults, pairs);
            return found;
        }
        foreach (int stabilizer in faults.SelectMany(fault => ofFault[fault].ToArray()).Distinct())
            found.Add(layout.Stabilizers![stabilizer].ToArray());
        return found;
    }

    /// <summary>The ways to put one fault in place of one of some faults and another.</summary>
    public List<int[]> Mergers(List<int> faults)
    {
        List<int[]> mergers = [];
        var keys = layout.Keys;
        foreach (int fault in faults)
        {
            nearby.Clear();
            foreach (int viewer in layout.Viewers[fault])
                best.ListAt(viewer, nearby);
            foreach (int other in nearby)
            {
                if (keys.Find(keys[fault] ^ keys[other]) is >= 0 and var single)
                    mergers.Add([.. ((int[])[fault, other, single]).Order()]);
            }
        }
        return mergers;
    }

    private void FindPairs(int[] faults)
    {
        foreach (int fault in faults.Where(best.Has))
        {
            homes.Clear();
            nearby.Clear();
            foreach (int viewer in layout.Viewers[fault])
            {
                foreach (int neighbour in layout.Neighbours[viewer])
                    homes.Add(neighbour);
                homes.Add(viewer);
            }
            foreach (int home in homes)
                best.ListAt(home, nearby);
            foreach (int other in nearby.Where(other => other >= fault || Array.BinarySearch(faults, other) < 0))
                FindReplacements(fault, other);
        }
    }

    /// <summary>
    /// In the other basis, the ways to put two faults in place of one, where one of the two is a partner of these.
    /// </summary>
    private void FindForPartners(int[] faults, FaultPairs pairs)
    {
        var keys = layout.Keys;
        foreach (int fault in faults.Where(best.Has))
        {
            nearby.Clear();
            foreach (int home in pairs.PartnerHomes[layout.HomeOf(fault)])
                best.ListAt(home, nearby);
            foreach (int partner in pairs.PartnersOf(fault))
            {
                foreach (int other in nearby)
                {
                    int third = keys.Find(keys[partner] ^ keys[other]);
                    if (third >= 0 && pieces.ClassOf([partner, other, third]) == 0)
                        found.Add([.. ((int[])[partner, other, third]).Order()]);
                }
            }
        }
    }

    /// <summary>Looks at the ways to put one or two others in place of two faults, or of one if they are the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindReplacements(int fault, int other)
    {
        var keys = layout.Keys;
        ulong wanted = keys[fault] ^ (other == fault ? 0 : keys[other]);

        if (wanted == 0)
            return;

        // Exactly one of the new faults has any detector that the old ones flip together.
        int detector = Unshared(fault, other) ?? Unshared(other, fault) ?? layout.DetectorsOfFault[fault][0];
        foreach (int first in layout.FaultsOfDetector[detector])
        {
            ulong rest = wanted ^ keys[first];
            int second = rest == 0 ? first : keys.Find(rest);
            if (second < 0 || best.Has(first) || best.Has(second))
                continue;
            ReadOnlySpan<int> all = [other, fault, first, second];
            var exchange = all[(other == fault ? 1 : 0)..(second == first ? 3 : 4)];
            if (pieces.ClassOf(exchange) == 0)
                found.Add([.. exchange.ToArray().Order()]);
        }
    }

    private int? Unshared(int fault, int other)
    {
        foreach (int detector in layout.DetectorsOfFault[fault])
        {
            if (!layout.DetectorsOfFault[other].Contains(detector))
                return detector;
        }
        return null;
    }
}
