using System.Globalization;

namespace ActorDecoder.Core;

/// <summary>The syntax tree of a HOCON file. Only fields, lists and scalars are left once substitutions are resolved.</summary>
internal abstract class HoconNode(int line)
{
    public int Line { get; } = line;

    /// <summary>What a key holds when it is set to <paramref name="later"/> after <paramref name="earlier"/>.</summary>
    public static HoconNode Override(HoconNode earlier, HoconNode later)
    {
        // A substitution may name the key's own earlier value, or nothing at all, so it hides nothing yet.
        if (later is Scalar or Sequence || (later is Fields && earlier is Scalar or Sequence))
            return later;
        if (earlier is Fields into && later is Fields from)
        {
            foreach (var (key, value) in from.Values)
                into.Set(key, value);
            return into;
        }
        var layers = earlier as Layers ?? new Layers(earlier.Line, [earlier]);
        layers.Values.Add(later);
        return layers;
    }

    internal sealed class Scalar(int line, string text, bool quoted) : HoconNode(line)
    {
        public string Text { get; } = text;

        public bool IsNull => !quoted && Text == "null";
    }

    internal sealed class Fields(int line) : HoconNode(line)
    {
        public OrderedDictionary<string, HoconNode> Values { get; } = [];

        public void Set(string key, HoconNode value) =>
            Values[key] = Values.TryGetValue(key, out var earlier) ? Override(earlier, value) : value;
    }

    internal abstract class Sequence(int line) : HoconNode(line)
    {
        public abstract int Count { get; }

        public abstract HoconNode this[int index] { get; }
    }

    internal sealed class Items(int line, List<HoconNode> values) : Sequence(line)
    {
        public override int Count => values.Count;

        public override HoconNode this[int index] => values[index];
    }

    /// <summary>A list of plain numbers, at four bytes each: a permutation can have millions.</summary>
    internal sealed class Numbers(int line, int[] values) : Sequence(line)
    {
        public int[] Values { get; } = values;

        public override int Count => Values.Length;

        public override HoconNode this[int index] =>
            new Scalar(Line, Values[index].ToString(CultureInfo.InvariantCulture), quoted: false);
    }

    internal sealed class Substitution(int line, List<string> path, bool isOptional) : HoconNode(line)
    {
        public List<string> Path { get; } = path;

        /// <summary>Whether it is written <c>${?path}</c>, and so vanishes if the path names nothing.</summary>
        public bool IsOptional { get; } = isOptional;

        public override string ToString() => $"${{{Spelling.Shorten(string.Join('.', Path))}}}";
    }

    /// <summary>Values side by side on one line, each with the spaces before it.</summary>
    internal sealed class Concatenation(int line, List<(string Gap, HoconNode Value)> parts) : HoconNode(line)
    {
        public List<(string Gap, HoconNode Value)> Parts { get; } = parts;
    }

    /// <summary>Successive values of one key, which cannot be merged until substitutions show which are objects.</summary>
    internal sealed class Layers(int line, List<HoconNode> values) : HoconNode(line)
    {
        public List<HoconNode> Values { get; } = values;
    }
}
