namespace ActorDecoder.Runner;

/// <summary>report.html: a study's figures and tables in one file without a script.</summary>
internal static class ReportPage
{
    public static string Html(
        IReadOnlyList<StudyTask> tasks, IReadOnlyDictionary<string, string> figures, string command, bool complete)
    {
        var first = tasks[0].Simulation;
        var codes = tasks.Select(task => task.Code).Distinct().Select(code => $"{code.Name} (n = {code.Qubits:N0})");
        var links = Topic.All.Select(topic => $"<a href=\"#{topic.Name}\">{topic.Title}</a>");
        return Page.Head("Rounds, messages and failures", "report.css") + $"""
            <p>Made by <code>{Page.Text(command)}</code></p>
            <p>Seed {first.Seed}, {first.Noise.Kind.Word()} noise,
            {tasks.Sum(task => task.Shots):N0} shots in {tasks.Count} tasks,
            on {Page.Text(string.Join(", ", codes))}.
            {(complete ? "" : "<strong>The run failed before its end; the same command resumes it.</strong>")}</p>
            <p>A shot has converged if its correction has the syndrome, and has otherwise stalled. The two are never mixed.
            So where many shots stall, the converged ones are the easy ones: see <a href="#tasks">how many there are</a>.
            Noise levels at which most stall have figures of their own.
            The figures are also SVG files beside this page, with their data as CSV.</p>
            <nav>{string.Concat(links)}<a href="#fits">Fits</a><a href="#tasks">Tasks</a></nav>
            {string.Concat(Topic.All.Select(topic => Section(topic, figures)))}
            {Fits(tasks)}
            {CycleFits(tasks)}
            <h2 id="tasks">Tasks</h2>
            <p>Rounds, hops and messages are means over the converged shots.</p>
            {Tasks(tasks)}
            </body>
            </html>

            """;
    }

    private static string Section(Topic topic, IReadOnlyDictionary<string, string> figures)
    {
        var shown = Selection.All.Where(selection => figures.ContainsKey(topic.FileName(selection))).ToList();
        string Part(Selection selection) => topic.Panels is null ? figures[topic.FileName(selection)]
            : $"<details{(selection == shown[0] ? " open" : "")}><summary>{selection.Caption}</summary>\n"
                + $"{figures[topic.FileName(selection)]}</details>\n";
        return $"<h2 id=\"{topic.Name}\">{topic.Title}</h2>\n"
            + (shown.Count == 0 ? $"<p class=\"quiet\">No data: this needs {topic.Needs}.</p>\n"
                : $"<p>{topic.Reading}</p>\n{string.Concat(shown.Select(Part))}");
    }

    private static string Fits(IReadOnlyList<StudyTask> tasks)
    {
        static string Formula(Trend? trend) => trend is null ? ""
            : trend.IsPower ? $"n^({trend.Slope:0.000} ± {trend.SlopeError:0.000})"
            : $"{trend.Intercept:0.00} {(trend.Slope < 0 ? '−' : '+')} "
                + $"({Math.Abs(trend.Slope):0.000} ± {trend.SlopeError:0.000}) log₂ n";
        List<string[]> rows =
        [
            .. from fit in StudyTables.Fits(tasks)
               where fit.Ending == Ending.Converged
               group fit by fit.Task into family
               let trends = family.ToDictionary(fit => fit.Measure, fit => fit.Trend)
               select (string[])[family.Key.Decoder, Order(family.Key), family.Key.LevelName, $"{family.First().Trend.Points}",
                   .. new[] { Measure.Rounds, Measure.Hops, Measure.Messages }
                       .Select(measure => Formula(trends.GetValueOrDefault(measure)))],
        ];
        string needs = $"A fit needs {Trend.LeastPoints} sizes of code with {Trend.LeastShots} converged shots each.";
        return "<h2 id=\"fits\">Fits</h2>\n" + (rows.Count == 0 ? $"<p class=\"quiet\">No data. {needs}</p>"
            : $"<p>Least squares through the means of the converged shots, ± one standard error of the slope. {needs} "
                + "A few sizes cannot tell log n from another slow growth.</p>\n"
                + Table(["decoder", "order", "noise", "codes", "rounds", "hops", "edge messages grow as"], rows));
    }

    private static string CycleFits(IReadOnlyList<StudyTask> tasks)
    {
        static string Power(Trend? trend) => trend is null ? "" : $"T^({trend.Slope:0.00} ± {trend.SlopeError:0.00})";
        List<string[]> rows =
        [
            .. from family in CyclePanels.Families(tasks)
               let powers = CyclePanels.Measures.Select(shown => Power(CyclePanels.Fit(family, shown.Measure))).ToArray()
               where powers.Any(power => power.Length > 0)
               select (string[])[family[0].Code.Name, family[0].Decoder, family[0].LevelName, .. powers],
        ];
        return rows.Count == 0 ? ""
            : "<p>Growth with the number T of noisy cycles, fitted in the same way.</p>\n"
                + Table(["code", "decoder", "noise", "rounds", "hops", "edge messages", "bits"], rows);
    }

    private static string Tasks(IReadOnlyList<StudyTask> tasks)
    {
        static string Mean(StudyTask task, Measure measure) =>
            task[Ending.Converged][measure] is { Count: > 0, Mean: var mean } ? mean < 100 ? $"{mean:0.00}" : $"{mean:N0}" : "";
        return Table(
            ["code", "decoder", "order", "noise", "shots", "stalled", "logical", "undetermined", "rounds", "hops", "messages"],
            tasks.Select(task => new[]
            {
                task.Code.Name, task.Decoder, Order(task), task.LevelName + (task.Cycles > 0 ? $", {task.Cycles:N0} cycles" : ""),
                $"{task.Shots:N0}",
                $"{task[Verdict.Stalled]:N0}", $"{task[Verdict.Logical]:N0}",
                $"{task[Verdict.Undetermined]:N0}", Mean(task, Measure.Rounds), Mean(task, Measure.Hops),
                Mean(task, Measure.Messages),
            }));
    }

    private static string Order(StudyTask task) => task.HasPhaseOrder ? task.Options.PhaseOrder.Word() : "";

    private static string Table(string[] heads, IEnumerable<string[]> rows)
    {
        static string Row(string tag, string[] cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Page.Text(cell)}</{tag}>"))}</tr>\n";
        return $"<table>\n{Row("th", heads)}{string.Concat(rows.Select(row => Row("td", row)))}</table>";
    }
}
