namespace ActorDecoder.Complex;

/// <summary>
/// A group of permutations, numbered in the lexicographic order of their images, so that the numbers do not depend on
/// the generators. A permutation is held as a string, for its ordering and hashing.
/// </summary>
internal sealed class PermutationGroup : FiniteGroup
{
    private readonly string[] elements;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> numbers;

    private PermutationGroup(string[] sorted) : base($"the permutation group of order {sorted.Length}", sorted.Length)
    {
        elements = sorted;
        numbers = sorted.Index().ToDictionary(entry => entry.Item, entry => entry.Index, StringComparer.Ordinal)
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }

    private int Points => elements[0].Length;

    public static PermutationGroup Generate(IReadOnlyList<int[]> generators)
    {
        if (generators.Count is < 1 or > Limits.Degree)
            throw new InputException($"a permutation group takes 1 to {Limits.Degree} generators, not {generators.Count}");
        int points = generators[0].Length;
        if (points is < 1 or > Limits.PermutationGroupPoints)
            throw new InputException($"a permutation group acts on 1 to {Limits.PermutationGroupPoints} points, not {points}");

        string[] steps = [.. generators.Select(generator => Pack(Permutation.Checked(generator, points)))];
        List<string> found = [Pack(Enumerable.Range(0, points))];
        var seen = new HashSet<string>(found, StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        Span<char> product = stackalloc char[points];
        for (int next = 0; next < found.Count; next++)
        {
            foreach (string step in steps)
            {
                Compose(step, found[next], product);
                if (seen.Contains(product))
                    continue;
                if (found.Count == Limits.PermutationGroupOrder)
                    throw new InputException($"the permutations generate more elements than the limit of {found.Count:N0}");
                found.Add(new string(product));
                seen.Set.Add(found[^1]);
            }
        }
        return new PermutationGroup([.. found.Order(StringComparer.Ordinal)]);
    }

    public override int Element(params ReadOnlySpan<int> written) =>
        numbers.TryGetValue(Pack(Permutation.Checked(written.ToArray(), Points)), out int element) ? element
        : throw new InputException($"this permutation is not in {Name}");

    internal override int Multiply(int x, int y)
    {
        Span<char> product = stackalloc char[Points];
        Compose(elements[x], elements[y], product);
        return numbers[product];
    }

    internal override int Inverse(int x)
    {
        Span<char> inverse = stackalloc char[Points];
        for (int point = 0; point < inverse.Length; point++)
            inverse[elements[x][point]] = (char)point;
        return numbers[inverse];
    }

    private static string Pack(IEnumerable<int> images) => string.Concat(images.Select(image => (char)image));

    private static void Compose(string outer, string inner, Span<char> product)
    {
        for (int point = 0; point < product.Length; point++)
            product[point] = outer[inner[point]];
    }
}
