namespace ActorDecoder.Runner;

/// <summary>Writes a trace as a page that holds its JSON Lines and steps through them.</summary>
internal static class TracePage
{
    private static readonly string[] ScriptParts = ["model", "story", "draw", "page"];

    public static void Write(TextWriter writer, ShotTrace trace, string name, string origin, string command)
    {
        // The two kinds of events each have their scripts and style sheet, and their buttons for longer jumps.
        var (kind, jumps) = trace.Events[0] is MismatchEvent.Shot
            ? ("mismatch", new[] { "flip" })
            : ("graph", ["round", "leg", "decode"]);
        writer.Write(Page.Head($"One shot on {name}", "trace.css", $"{kind}.css"));
        writer.Write($"""
            <p id="summary"></p>
            <p class="quiet">{Page.Text(origin)} Made by <code>{Page.Text(command)}</code></p>
            <noscript>This page needs JavaScript. The same events can be written as JSON Lines.</noscript>
            <nav>
              <button id="first">Start</button>
              <button id="previous" title="Left arrow key">← Back</button>
              <button id="next" title="Right arrow key">Next →</button>
              {string.Join(' ', jumps.Select(jump => $"<button id=\"next-{jump}\">Next {jump}</button>"))}
              <button id="last">End</button>
              <input id="position" type="range" min="0" value="0" aria-label="Step">
              <label>Look at <select id="vertex"></select></label>
            </nav>
            <header>
              <div><h2 id="title"></h2><p id="story" aria-live="polite"></p><p id="counts" class="quiet"></p></div>
              <div id="timeline"></div>
            </header>
            <main>
              <div><p id="key"></p><div id="board"></div></div>
              <aside id="detail"></aside>
            </main>
            <section id="gallery"></section>
            <script id="events" type="application/x-ndjson">

            """);
        trace.WriteJsonLines(writer);
        var scripts = ScriptParts.Select(part => $"{kind}-{part}.js").Prepend("trace-common.js");
        writer.Write($"""
            </script>
            <script>
            "use strict";
            {string.Concat(scripts.Select(Page.Resource))}</script>
            </body>
            </html>

            """);
    }
}
