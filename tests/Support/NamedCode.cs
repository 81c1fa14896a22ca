using System.Text.RegularExpressions;

namespace ActorDecoder.Tests;

/// <summary>A small code under any name.</summary>
internal static class NamedCode
{
    /// <summary>Writes its file and returns the path. The name is spelt as within a quoted string.</summary>
    public static string Write(ScratchFolder folder, string name) => folder.Write("named.conf",
        Regex.Replace(File.ReadAllText(TestData.Own("codes/lrz-144-12-11.conf")), "^name.*$",
            _ => $"name = \"{name}\"", RegexOptions.Multiline));
}
