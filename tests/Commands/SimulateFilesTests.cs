using System.Text.Json;
using ActorDecoder.Runner;

namespace ActorDecoder.Tests;

/// <summary>What <c>simulate</c> reads and records beyond a code and its failure rate.</summary>
public sealed class SimulateFilesTests : IDisposable
{
    private const string Repetition = "error(0.2) D0 L0\nerror(0.2) D0 D1\nerror(0.2) D1\nerror(0.05) L1\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AModelFailsAtItsExactRateForEachObservable()
    {
        string model = folder.Write("d=3,p=0.2,seed=x,basis=z.dem", Repetition);
        Simulate($"--dem {model} --max-shots 20000 --count-observable-error-combos");
        var task = Saved().Single();
        Assert.Equal(
            """{"basis":"z","d":3,"dem_seed":"x","observables":2,"p":0.2,"revision":2,"seed":1}""",
            task.Metadata.GetRawText());
        Assert.Equal("soft", task.Decoder);

        // A majority of three is wrong with probability 3p² − 2p³.
        const double First = 0.104, Second = 0.05;
        long Mask(string mask) => task.Counts[$"obs_mistake_mask={mask}"];
        Assert.Equal(First * (1 - Second), Mask("E_") / 20_000.0, 0.008);
        Assert.Equal(Second * (1 - First), Mask("_E") / 20_000.0, 0.006);
        Assert.Equal(task.Errors, Mask("E_") + Mask("_E") + Mask("EE"));
    }

    [Fact]
    public void AModelIsKnownByItsContent()
    {
        string other = folder.Write("other.dem", Repetition);
        Simulate($"--dem {folder.Write("a.dem", Repetition)} {other} --max-shots 10");
        Simulate($"--dem {folder.Write("a.dem", "# the same\n" + Repetition)} --max-shots 20");
        Simulate($"--dem {folder.Write("a.dem", Repetition + "error(0.1) D0")} --max-shots 5");
        Assert.Equal([("a", 20L), ("other", 10), ("a", 5)],
            Saved().Select(task => (task.Metadata.GetProperty("dem").GetString(), task.Shots)));
        Tool.Run($"simulate --dem {folder.Write("blind.dem", "error(0.1) D0")}").Refused("no observable");
    }

    [Fact]
    public void FailedShotsAreWrittenOnceAndFailAgain()
    {
        string flags = $"--code lrz-144-12-11 --p 0.03 --decoder parallel --failed-shots {folder["f.jsonl"]}";
        Simulate($"{flags} --max-errors 4");
        File.AppendAllText(folder["f.jsonl"], "{\"strong_id\":\"ab");
        File.Delete(folder["s.csv"]);
        Assert.Contains("torn", Simulate($"{flags} --max-errors 9").Error);

        var lines = File.ReadAllLines(folder["f.jsonl"]).Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal(9, lines.Count);
        Assert.Equal(Saved().Single().Shots - 1, lines[^1].GetProperty("shot").GetInt64());
        using var engine = new DirectEngine(QuantumCode.Load("lrz-144-12-11"));
        foreach (var line in lines)
        {
            int[] error = line.GetProperty("error").Deserialize<int[]>();
            bool[] syndrome = engine.Code.Syndrome(ErrorType.X, error);
            var fired = Enumerable.Range(0, syndrome.Length).Where(check => syndrome[check]);
            Assert.Equal(fired, line.GetProperty("syndrome").Deserialize<int[]>());
            var verdict = engine.Code.Judge(ErrorType.X, error, engine.Decode(ErrorType.X, syndrome, Paper.Parallel).Correction);
            Assert.Equal(verdict.Word(), line.GetProperty("verdict").GetString());
        }
    }

    [Fact]
    public void AnotherFileIsNotTakenForFailedShots()
    {
        Tool.Run($"simulate --code lrz-144-12-11 --p 0.03 --failed-shots {folder.Write("notes", "keep me")}").Refused("line 1");
        Assert.Equal("keep me", File.ReadAllText(folder["notes"]));
    }

    [Fact]
    public void AStalledShotWithTheRightEstimateHasItsOwnCount()
    {
        Simulate("--code lrz-144-12-11 --noise weight --weight 4 --decoder sequential --max-rounds 1 --max-shots 20000");
        var code = QuantumCode.Load("lrz-144-12-11");
        var options = new DecoderOptions { Decoder = DecoderKind.Sequential, MaxRounds = 1 };
        var task = new SimulationTask(code, Noise.OfWeight(4, code), options, 1);
        int[][] errors = [.. Enumerable.Range(0, 20_000).Select(shot => task.Rebuild(shot).Errors[0])];
        using var engine = new DirectEngine(code);
        var isRight = Shots.Equivalence(code, ErrorType.X);
        int expected = engine.DecodeBatch(ErrorType.X, [.. errors.Select(error => code.Syndrome(ErrorType.X, error))], options)
            .Zip(errors)
                .Count(shot => shot.First.Status != DecodeStatus.Converged && isRight(shot.Second, shot.First.Correction));
        Assert.Equal(expected, Saved().Single().Counts["stalled_but_right"]);
    }

    [Fact]
    public void ShotsOfAnOlderRevisionStayAndAreNotContinued()
    {
        var noise = Noise.Phenomenological(0.01, 2);
        var task = new SimulationTask(QuantumCode.Load("lrz-144-12-11"), noise, new() { Decoder = DecoderKind.Soft }, 1, 1);
        WriteRow(task, TaskMetadata.Of(task).With("revision", null).Identity(), shots: 7);
        var result = Simulate("--code lrz-144-12-11 --noise phenomenological --cycles 2 --p 0.01 --window 1 --max-shots 5");
        Assert.Contains("starts anew: the saved shots are of its revision 0", result.Error);
        Assert.Equal(
            [(7L, false), (5L, true)], Saved().Select(each => (each.Shots, each.Metadata.TryGetProperty("revision", out _))));
    }

    [Fact]
    public void MatricesKeepTheirTaskInAnyFolderAndUnderTheirOldName()
    {
        string Flags(string name) =>
            $"--hx {folder[$"{name}/hx.mtx"]} --hz {folder[$"{name}/hz.mtx"]} --p 0.02 --decoder parallel";
        foreach (string name in (string[])["one", "two"])
            Tool.Run($"export --code lrz-144-12-11 --format mtx --out {folder[name]}").Succeeded();
        Simulate($"{Flags("one")} --max-shots 10");
        Simulate($"{Flags("two")} --max-shots 30");
        Assert.Equal(30, Saved().Single().Shots);

        var code = QuantumCode.FromMatrices(folder["one/hx.mtx"], folder["one/hz.mtx"]);
        var task = new SimulationTask(code, Noise.Flips(ErrorType.X, 0.02), Paper.Parallel, 1);
        WriteRow(task, (TaskMetadata.Of(task) with { Name = "one" }).Identity(), shots: 7);
        Assert.Contains("continuing after 7 shots", Simulate($"{Flags("two")} --max-shots 30").Error);
        Assert.Equal(("one", 30), (Saved().Single().Metadata.GetProperty("code").GetString(), Saved().Single().Shots));
    }

    [Fact]
    public void ACodeWithoutAComplexIsSimulatedAndSearched()
    {
        string code = CssSamples.WriteFile(folder, CssSamples.Steane());
        Simulate($"--code {code} --noise weight --weight 1,2 --max-shots 100");
        Assert.Equal(
            [("soft", 0L, 100L), ("soft", 100L, 100L)],
            Saved().Select(task => (task.Decoder, task.Errors, task.Counts["k=1"])));
        var found = Tool.Run($"radius --code {code} --max-weight 3 --max-shots 7 --engine direct --json").Succeeded();
        Assert.Equal(2, JsonElement.Parse(found.Out).GetProperty("lightest_failure").GetInt32());
    }

    [Fact]
    public void AStudyFitsMessagesAgainstTheCycles()
    {
        const string Flags = "--code lrz-144-12-11 --noise phenomenological --p 0.01 --cycles 8,16,32 --window 2 --max-shots 12";
        Tool.Run($"study {Flags} --out {folder["out"]}").Succeeded();
        string[] fit = File.ReadLines(folder["out/cycle-fits.csv"]).Single(line => line.Contains(",messages,")).Split(',');
        Assert.InRange(double.Parse(fit[5], System.Globalization.CultureInfo.InvariantCulture), 0.7, 1.5);
        Assert.Contains("noisy cycles T", File.ReadAllText(folder["out/cycles.svg"]));
    }

    private ToolResult Simulate(string flags) =>
        Tool.Run($"simulate {flags} --engine direct --out {folder["s.csv"]}").Succeeded();

    private IReadOnlyList<TaskStats> Saved() => StatsReader.Read(folder["s.csv"]);

    private void WriteRow(SimulationTask task, TaskIdentity identity, int shots) =>
        folder.Write(
            "s.csv", $"{StatsColumns.Header}\n{StatsColumns.Format(TaskStats.Of(task, identity).Row(new() { Shots = shots }))}");
}
