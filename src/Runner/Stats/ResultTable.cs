using System.Globalization;

namespace ActorDecoder.Runner;

/// <summary>The results of <c>simulate</c> as plain aligned text, with a line for each task.</summary>
internal static class ResultTable
{
    public static IEnumerable<string> Lines(IReadOnlyList<(SimulationTask Task, Totals Totals)> results)
    {
        bool Any(Count count) => results.Any(result => result.Totals[count] > 0);
        var codes = results.Select(result => result.Task.Code).Distinct().ToList();
        var noise = results[0].Task.Noise;
        (string Head, bool Shown, Func<SimulationTask, Totals, string> Cell)[] columns =
        [
            ("code", codes.Count > 1, (task, _) => Spelling.Shorten(task.Code.Name)),
            ("decoder", true, (task, _) => task.Options.Decoder.Word()),
            ("p", noise.Kind != NoiseKind.Weight, (task, _) => $"{task.Noise.P}"),
            ("weight", noise.Kind == NoiseKind.Weight, (task, _) => $"{task.Noise.Weight}"),
            ("shots", true, (_, totals) => $"{totals.Shots}"),
            ("failure rate", true, (_, totals) => Percent((double)totals.Errors / totals.Shots)),
            ("95% interval", true, (_, totals) => Interval(totals)),
            ("stalled", true, (_, totals) => $"{totals[Count.Stalled]}"),
            ("logical", true, (_, totals) => $"{totals[Count.Logical]}"),
            ("undetermined", Any(Count.Undetermined), (_, totals) => $"{totals[Count.Undetermined]}"),
            ("by restart", Any(Count.StageRestart), (_, totals) => $"{totals[Count.StageRestart]}"),
            ("by OSD", Any(Count.StageOsd), (_, totals) => $"{totals[Count.StageOsd]}"),
            ("residual", noise.Cycles > 0, (_, totals) =>
                Mean(totals[Count.ResidualWeight] - totals[Count.FailedResidualWeight], totals.Shots - totals.Errors)),
            ("residual if failed", noise.Cycles > 0, (_, totals) => Mean(totals[Count.FailedResidualWeight], totals.Errors)),
            ("rounds", true, (_, totals) => Mean(totals[Count.Rounds], totals.Shots)),
            ("messages", Any(Count.ActorShots), (_, totals) =>
                Mean(totals[Count.AMessages] + totals[Count.BMessages], totals[Count.ActorShots])),
            ("envelopes", Any(Count.Envelopes), (_, totals) => Mean(totals[Count.Envelopes], totals[Count.ActorShots])),
            ("bytes", Any(Count.Envelopes), (_, totals) => Mean(totals[Count.EnvelopeBytes], totals[Count.ActorShots])),
            ("time", true, (_, totals) => Time(totals.Seconds / totals.Shots)),
        ];
        string[][] cells = [.. columns.Where(column => column.Shown)
            .Select(column => results.Select(result => column.Cell(result.Task, result.Totals)).Prepend(column.Head).ToArray())];

        yield return (codes is [var code] ? $"{Spelling.Shorten(code.Name)}, n = {code.Qubits}, " : "") + $"{noise.Kind.Word()} noise"
            + (noise.Cycles > 0 ? $" over {noise.Cycles} cycles" : noise.PerQubit is null ? "" : " by qubit")
            + $", seed {results[0].Task.Seed}. From {(noise.Cycles > 0 ? "residual" : "rounds")} on, means per shot.";
        yield return "";
        for (int row = 0; row <= results.Count; row++)
        {
            yield return string.Join("  ", cells.Select(column => column[0] is "code" or "decoder"
                ? column[row].PadRight(column.Max(cell => cell.Length)) : column[row].PadLeft(column.Max(cell => cell.Length))));
        }
    }

    private static string Interval(Totals totals)
    {
        var (low, high) = Confidence.Interval(totals.Errors, totals.Shots);
        return $"{Percent(low)} to {Percent(high)}";
    }

    // A rate just below 1 must not round to 100%.
    private static string Percent(double rate) =>
        (rate is > 0.999 and < 1 ? $"{Math.Floor(rate * 1e5) / 1e3}" : Digits(100 * rate)) + "%";

    private static string Mean(long sum, long shots) => shots == 0 ? "-" : Digits((double)sum / shots);

    private static string Time(double seconds) =>
        seconds >= 1 ? $"{Digits(seconds)} s" : seconds >= 1e-3 ? $"{Digits(seconds * 1e3)} ms" : $"{Digits(seconds * 1e6)} µs";

    // Three significant digits, and never an exponent.
    private static string Digits(double value) =>
        value == 0 ? "0"
            : value.ToString($"F{Math.Clamp(2 - (int)Math.Floor(Math.Log10(value)), 0, 15)}", CultureInfo.InvariantCulture);
}
