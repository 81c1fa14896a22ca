using System.Globalization;

namespace ActorDecoder.Runner;

/// <summary>The results of <c>simulate</c> as plain aligned text, with a line for each task.</summary>
internal static class ResultTable
{
    public static IEnumerable<string> Lines(IReadOnlyList<(SimulationTask Task, Tally Tally)> results)
    {
        bool Any(Count count) => results.Any(result => result.Tally[count] > 0);
        var codes = results.Select(result => result.Task.Code).Distinct().ToList();
        var noise = results[0].Task.Noise;
        (string Head, bool Shown, Func<SimulationTask, Tally, string> Cell)[] columns =
        [
            ("code", codes.Count > 1, (task, _) => Spelling.Shorten(task.Code.Name)),
            ("decoder", true, (task, _) => task.Options.Decoder.Word()),
            ("p", noise.Kind != NoiseKind.Weight, (task, _) => $"{task.Noise.P}"),
            ("weight", noise.Kind == NoiseKind.Weight, (task, _) => $"{task.Noise.Weight}"),
            ("shots", true, (_, tally) => $"{tally.Shots}"),
            ("failure rate", true, (_, tally) => Percent((double)tally.Errors / tally.Shots)),
            ("95% interval", true, (_, tally) => Interval(tally)),
            ("stalled", true, (_, tally) => $"{tally[Count.Stalled]}"),
            ("logical", true, (_, tally) => $"{tally[Count.Logical]}"),
            ("undetermined", Any(Count.Undetermined), (_, tally) => $"{tally[Count.Undetermined]}"),
            ("by restart", Any(Count.StageRestart), (_, tally) => $"{tally[Count.StageRestart]}"),
            ("by OSD", Any(Count.StageOsd), (_, tally) => $"{tally[Count.StageOsd]}"),
            ("residual", noise.Cycles > 0, (_, tally) => Mean(tally[Count.ResidualWeight] - tally[Count.FailedResidualWeight], tally.Shots - tally.Errors)),
            ("residual if failed", noise.Cycles > 0, (_, tally) => Mean(tally[Count.FailedResidualWeight], tally.Errors)),
            ("rounds", true, (_, tally) => Mean(tally[Count.Rounds], tally.Shots)),
            ("messages", Any(Count.ActorShots), (_, tally) => Mean(tally[Count.AMessages] + tally[Count.BMessages], tally[Count.ActorShots])),
            ("envelopes", Any(Count.Envelopes), (_, tally) => Mean(tally[Count.Envelopes], tally[Count.ActorShots])),
            ("bytes", Any(Count.Envelopes), (_, tally) => Mean(tally[Count.EnvelopeBytes], tally[Count.ActorShots])),
            ("time", true, (_, tally) => Time(tally.Seconds / tally.Shots)),
        ];
        string[][] cells = [.. columns.Where(column => column.Shown)
            .Select(column => results.Select(result => column.Cell(result.Task, result.Tally)).Prepend(column.Head).ToArray())];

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

    private static string Interval(Tally tally)
    {
        var (low, high) = Confidence.Interval(tally.Errors, tally.Shots);
        return $"{Percent(low)} to {Percent(high)}";
    }

    private static string Percent(double rate) => Digits(100 * rate) + "%";

    private static string Mean(long sum, long shots) => shots == 0 ? "-" : Digits((double)sum / shots);

    private static string Time(double seconds) =>
        seconds >= 1 ? $"{Digits(seconds)} s" : seconds >= 1e-3 ? $"{Digits(seconds * 1e3)} ms" : $"{Digits(seconds * 1e6)} µs";

    // Three significant digits, and never an exponent.
    private static string Digits(double value) =>
        value == 0 ? "0" : value.ToString($"F{Math.Clamp(2 - (int)Math.Floor(Math.Log10(value)), 0, 15)}", CultureInfo.InvariantCulture);
}
