using System.Globalization;
using System.Text.RegularExpressions;

namespace ActorDecoder.Actors;

/// <summary>Expands Slurm's short form of a list of hosts: <c>gpu7,n[08-10,12]</c> is gpu7, n08, n09, n10 and n12.</summary>
internal static partial class SlurmNodeList
{
    /// <summary>The environment variable in which Slurm names the nodes of a job.</summary>
    public const string Variable = "SLURM_JOB_NODELIST";

    /// <summary>The one in which it tells a task which of them it runs on.</summary>
    public const string OwnNodeVariable = "SLURMD_NODENAME";

    private const int LongestList = 1 << 16;

    // The parts of a list, as regular expressions.
    private const string Range = "[0-9]{1,9}(?:-[0-9]{1,9})?";
    private const string Hosts = $@"(?<hosts>(?:[A-Za-z0-9._-]|\[{Range}(?:,{Range})*\])+)";

    public static string[] Expand(string list)
    {
        var match = list.Length <= LongestList ? Form().Match(list.Trim()) : Match.Empty;
        if (!match.Success)
            throw new InputException($"{Variable} is \"{Spelling.Shorten(list)}\", which is no list such as node[01-04,07]");
        return Bounded(match.Groups["hosts"].Captures.SelectMany(hosts => ExpandBrackets(hosts.Value)));
    }

    // A name may have several brackets, as in rack[1-2]n[1-3], and then stands for every combination.
    private static string[] ExpandBrackets(string hosts)
    {
        string[] names = [""];
        foreach (var (index, part) in hosts.Split('[', ']').Index())
        {
            bool inBrackets = index % 2 == 1;
            string[] endings = inBrackets ? Bounded(part.Split(',').SelectMany(Numbers)) : [part];
            names = Bounded(names.SelectMany(name => endings.Select(ending => name + ending)));
        }
        return names;
    }

    // The numbers of a range have at least as many digits as its first is written with.
    private static IEnumerable<string> Numbers(string range)
    {
        string[] ends = range.Split('-');
        int first = int.Parse(ends[0], CultureInfo.InvariantCulture), last = int.Parse(ends[^1], CultureInfo.InvariantCulture);
        if (last < first)
            throw new InputException($"{Variable} has the range {range}, which runs backwards");
        return Enumerable.Range(first, last - first + 1)
            .Select(number => number.ToString(CultureInfo.InvariantCulture).PadLeft(ends[0].Length, '0'));
    }

    private static string[] Bounded(IEnumerable<string> names)
    {
        string[] first = [.. names.Take(Limits.Workers + 1)];
        return first.Length <= Limits.Workers
            ? first
            : throw new InputException($"{Variable} has more than {Limits.Workers} nodes; use several jobs and seeds");
    }

    [GeneratedRegex($@"\A{Hosts}(?:,{Hosts})*\z")]
    private static partial Regex Form();
}
