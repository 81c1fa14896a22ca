using System.Net;

namespace ActorDecoder.Runner;

/// <summary>The frame of a self-contained HTML page.</summary>
internal static class Page
{
    /// <summary>Text that stays text inside an element or a quoted attribute.</summary>
    public static string Text(string text) => WebUtility.HtmlEncode(text);

    /// <summary>A style sheet or script that is built into the program.</summary>
    public static string Resource(string name)
    {
        var stream = typeof(Page).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(name);
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    /// <summary>All up to the page's heading. The empty icon keeps a browser from asking a server for one.</summary>
    public static string Head(string title, params string[] styleSheets) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>{Text(title)}</title>
        <style>
        {Resource("page.css")}{string.Concat(styleSheets.Select(Resource))}</style>
        </head>
        <body>
        <h1>{Text(title)}</h1>

        """;

    /// <summary>The command line as a shell would take it.</summary>
    public static string Command(System.CommandLine.ParseResult args) =>
        string.Join(' ', args.Tokens.Select(token => token.Value).Prepend(CommandLine.ToolName).Select(ShellWord));

    private static string ShellWord(string word)
    {
        bool isPlain = word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_.,/:=%".Contains(c));
        return isPlain ? word : $"'{word.Replace("'", @"'\''")}'";
    }
}
