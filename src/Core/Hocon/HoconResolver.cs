using static ActorDecoder.Core.HoconNode;

namespace ActorDecoder.Core;

/// <summary>Replaces substitutions by their values. All work is counted, since a few lines can double a value many times over.</summary>
internal sealed class HoconResolver(Fields root, string source)
{
    private readonly Dictionary<HoconNode, HoconNode> opened = [];
    private readonly HashSet<HoconNode> opening = [], expanding = [];
    private long work;

    public HoconNode Resolve() => Expand(root, depth: 0);

    private HoconNode Expand(HoconNode node, int depth)
    {
        Spend(node, 1);
        if (depth > Limits.Nesting)
            throw Error(node, $"substitutions nest values more than {Limits.Nesting} deep");
        if (!expanding.Add(node))
            throw Cycle(node);
        var result = Open(node);
        if (result is Items items)
        {
            result = new Items(items.Line, [.. Elements(items).Select(item => Expand(item, depth + 1))]);
        }
        else if (result is Fields fields)
        {
            var expanded = new Fields(fields.Line);
            foreach (var (key, value) in fields.Values)
                expanded.Values[key] = Expand(value, depth + 1);
            result = expanded;
        }
        expanding.Remove(node);
        return result;
    }

    /// <summary>Settles whether a node is an object, a list or a scalar, but not yet what it holds: a field may refer to its sibling.</summary>
    private HoconNode Open(HoconNode node)
    {
        if (node is Scalar or Sequence or Fields)
            return node;
        if (opened.TryGetValue(node, out var known))
            return known;
        if (!opening.Add(node))
            throw Cycle(node);
        if (opening.Count > Limits.Nesting)
            throw Error(node, $"substitutions are chained more than {Limits.Nesting} deep");
        opened[node] = node switch
        {
            Substitution substitution => Find(substitution),
            Concatenation concatenation => Join(concatenation),
            _ => Flatten((Layers)node),
        };
        opening.Remove(node);
        return opened[node];
    }

    private HoconNode Find(Substitution substitution)
    {
        HoconNode? node = root;
        foreach (string key in substitution.Path)
        {
            if (Open(node) is not Fields fields || !fields.Values.TryGetValue(key, out node))
                throw Error(substitution, $"{substitution} names no key of this file; paths start at its top");
        }
        return Open(node);
    }

    private HoconNode Join(Concatenation node)
    {
        var parts = node.Parts.ConvertAll(part => Open(part.Value));
        if (parts.All(part => part is Fields))
            return Merge(node, parts.Cast<Fields>());
        if (parts.All(part => part is Sequence))
        {
            Spend(node, parts.Sum(part => (long)((Sequence)part).Count));
            return new Items(node.Line, [.. parts.Cast<Sequence>().SelectMany(Elements)]);
        }
        if (!parts.All(part => part is Scalar))
            throw Error(node, "values of different kinds stand side by side; is a comma or a new line missing?");
        Spend(node, parts.Sum(part => (long)((Scalar)part).Text.Length));
        return new Scalar(node.Line, string.Concat(parts.Select((part, i) => node.Parts[i].Gap + ((Scalar)part).Text)), quoted: true);
    }

    // Objects merge, and any other value hides all that came before it.
    private HoconNode Flatten(Layers node) =>
        Open(node.Values[^1]) is not Fields ? Open(node.Values[^1])
        : Merge(node, Enumerable.Reverse(node.Values).Select(Open).TakeWhile(layer => layer is Fields).Cast<Fields>().Reverse());

    // The layers may be shared with other keys, so they are never changed.
    private Fields Merge(HoconNode node, IEnumerable<Fields> layers)
    {
        var merged = new Fields(node.Line);
        Dictionary<string, Layers> repeated = [];
        foreach (var (key, value) in layers.SelectMany(layer => layer.Values))
        {
            Spend(node, 1);
            if (merged.Values.TryAdd(key, value))
                continue;
            if (!repeated.TryGetValue(key, out var stack))
                merged.Values[key] = repeated[key] = stack = new Layers(value.Line, [merged.Values[key]]);
            stack.Values.Add(value);
        }
        return merged;
    }

    private static IEnumerable<HoconNode> Elements(Sequence list) => Enumerable.Range(0, list.Count).Select(i => list[i]);

    private void Spend(HoconNode node, long amount)
    {
        if ((work += amount) > 2L * Limits.HoconValues)
            throw Error(node, $"substitutions and joined values expand to more than {2 * Limits.HoconValues:N0} parts");
    }

    private InputException Cycle(HoconNode node) =>
        Error(node, $"{(node is Substitution ? node : "a substitution")} refers to itself, directly or through other keys");

    private InputException Error(HoconNode node, string cause) => new($"{source}:{node.Line}: {cause}");
}
