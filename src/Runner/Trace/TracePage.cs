namespace ActorDecoder.Runner;

/// <summary>Writes a trace as JSON Lines, or as a page that holds the same events and steps through them.</summary>
internal static class TracePage
{
    public static void WriteLines(TextWriter writer, IReadOnlyList<TraceEvent> events)
    {
        foreach (var item in events)
            writer.Write(item.ToJson() + "\n");
    }

    public static void WriteHtml(TextWriter writer, IReadOnlyList<TraceEvent> events, string origin, string command)
    {
        writer.Write(Page.Head($"One shot on {events.OfType<TraceEvent.Shot>().First().Code}", "trace.css"));
        writer.Write($"""
            <p id="summary"></p>
            <p class="quiet">{Page.Text(origin)} Made by <code>{Page.Text(command)}</code></p>
            <noscript>This page needs JavaScript. The same events can be written as JSON Lines.</noscript>
            <nav>
              <button id="first">Start</button>
              <button id="previous" title="Left arrow key">← Back</button>
              <button id="next" title="Right arrow key">Next →</button>
              <button id="next-flip">Next flip</button>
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
        WriteLines(writer, events);
        writer.Write($"""
            </script>
            <script>
            "use strict";
            {string.Concat(Scripts.Select(Page.Resource))}</script>
            </body>
            </html>

            """);
    }

    private static string[] Scripts => ["trace-model.js", "trace-story.js", "trace-draw.js", "trace-page.js"];
}
