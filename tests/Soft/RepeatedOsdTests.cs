namespace ActorDecoder.Tests;

public sealed class RepeatedOsdTests
{
    private static readonly QuantumCode Code = QuantumCode.Load("lrz-144-12-11");
    private static readonly ReducedChecks Checks = ReducedChecks.Of(Code.Css, ErrorType.X);

    /// <summary>Engines call it for different shots in different orders, so this is what lets them agree.</summary>
    [Theory, InlineData(1, true), InlineData(30, true), InlineData(30, false)]
    public void ASolutionHasTheSyndromeAndOwesNothingToEarlierCalls(int width, bool equalCosts)
    {
        var random = new SeededRandom(1);
        var used = new RepeatedOsd(Checks);
        for (int trial = 0; trial < 60; trial++)
        {
            ulong[] syndrome = Syndrome(Bits.Of(Code.Qubits, Draw(ref random, Code.Qubits).Distinct().Take(12)));
            int[] levels = Draw(ref random, 9), costs = equalCosts ? [.. levels.Select(_ => 5)] : Draw(ref random, 70);

            ulong[] solution = Solve(used, syndrome, levels, costs, width);

            Assert.Equal(syndrome, Syndrome(solution));
            Assert.Equal(Solve(new RepeatedOsd(Checks), syndrome, levels, costs, width), solution);
        }
    }

    [Fact]
    public void AWideBeamFindsErrorsOutsideThePivotsThatANarrowOneMisses()
    {
        var random = new SeededRandom(2);
        var osd = new RepeatedOsd(Checks);
        int[] costs = [.. Enumerable.Repeat(1, Code.Qubits)];
        int narrow = 0, wide = 0;
        for (int trial = 0; trial < 100; trial++)
        {
            // The levels say nothing of the error, so about half of its five qubits are no pivots.
            ulong[] syndrome = Syndrome(Bits.Of(Code.Qubits, Draw(ref random, Code.Qubits).Distinct().Take(5)));
            int[] levels = Draw(ref random, 100);
            narrow += Bits.Weight(Solve(osd, syndrome, levels, costs, width: 1)) <= 5 ? 1 : 0;
            wide += Bits.Weight(Solve(osd, syndrome, levels, costs, width: 96)) <= 5 ? 1 : 0;
        }
        Assert.InRange(wide, narrow + 15, 100);
    }

    [Fact]
    public void ExactlyTheSyndromesOfErrorsAreSolved()
    {
        var possible = RowSpace.Of(Code.Css.CheckMatrix(ErrorType.X).Transpose());
        var faults = new ulong[Bits.WordsFor(Code.Qubits)];
        for (int check = 0; check < Checks.Checks; check++)
        {
            ulong[] syndrome = Bits.Of(Checks.Checks, [check]);
            Assert.Equal(possible.Contains(syndrome), Checks.TrySolve(syndrome, faults));
        }
        Assert.Equal(possible.Rank, Checks.Rank);
    }

    private static int[] Draw(ref SeededRandom random, int bound)
    {
        var numbers = new int[Code.Qubits];
        for (int qubit = 0; qubit < numbers.Length; qubit++)
            numbers[qubit] = random.Below(bound);
        return numbers;
    }

    private static ulong[] Syndrome(ulong[] error)
    {
        var syndrome = new ulong[Bits.WordsFor(Checks.Checks)];
        Code.Css.SyndromeMap(ErrorType.X).Add(error, syndrome);
        return syndrome;
    }

    private static ulong[] Solve(RepeatedOsd osd, ulong[] syndrome, int[] levels, int[] costs, int width)
    {
        var faults = new ulong[Bits.WordsFor(Code.Qubits)];
        Assert.True(Checks.TrySolve(syndrome, faults));
        osd.Solve(faults, levels, costs, new BeamLimits(width));
        return faults;
    }
}
