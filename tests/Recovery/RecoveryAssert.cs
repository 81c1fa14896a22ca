using static ActorDecoder.Tests.MatrixSamples;

namespace ActorDecoder.Tests;

/// <summary>Checks a recovered code by plain elimination and matrix products, which share nothing with its own proof.</summary>
internal static class RecoveryAssert
{
    public static QuantumCode Recovers(CheckPair pair)
    {
        var code = QuantumCode.FromMatrices(pair.Hx.Columns, Lists(pair.Hx), Lists(pair.Hz));
        IsTheCodeOf(pair, code);
        return code;
    }

    /// <summary>Whether the pair is recovered. If it is not, it must be refused or load without a complex.</summary>
    public static bool RecoversOrGivesUp(CheckPair pair)
    {
        QuantumCode code;
        try
        {
            code = CodeRecovery.Recover(pair, "test");
        }
        catch (InputException)
        {
            return false;
        }
        if (code.HasComplex)
            IsTheCodeOf(pair, code);
        return code.HasComplex;
    }

    /// <summary>Checks that the code is the pair as it was given, and returns why it has no complex.</summary>
    public static string LoadsWithoutComplex(CheckPair pair)
    {
        var code = CodeRecovery.Recover(pair, "test");
        Assert.False(code.HasComplex);
        Assert.Equal(Lists(pair.Hx), code.XChecks());
        Assert.Equal(Lists(pair.Hz), code.ZChecks());
        return code.WhyNoComplex;
    }

    public static void IsTheCodeOf(CheckPair pair, QuantumCode code)
    {
        var random = new SeededRandom(7);
        foreach (var errors in new[] { ErrorType.X, ErrorType.Z })
        {
            var given = pair.Detecting(errors);
            var own = code.Layout.CheckRows(errors).Select(row => row.Select(qubit => code.Order?.UserQubit[qubit] ?? qubit));
            AssertSameSpan(given, SparseMatrix.FromRows(code.Qubits, own));
            Assert.True(Lists(given).Zip(Lists(code.CheckMatrix(errors))).All(rows => rows.First.SequenceEqual(rows.Second)));

            int[] error = RandomTannerCodes.Permutation(code.Qubits, ref random)[..(code.Qubits / 2)];
            bool[] syndrome = Syndrome(given, error);
            Assert.Equal(syndrome, code.Syndrome(errors, error));
            if (code.Order is null)
                continue;
            var (translated, expected) = (Bits.Of(code.Layout.Checks(errors), []), Bits.Of(code.Layout.Checks(errors), []));
            code.Order.Detecting(errors)
                .ToLayout.AddRows(Bits.Of(given.Rows, Enumerable.Range(0, given.Rows).Where(row => syndrome[row])), translated);
            code.Layout.SyndromeMap(errors).Add(Bits.Of(code.Qubits, error.Select(code.ToLayoutQubit)), expected);
            Assert.Equal(expected, translated);
        }
    }

    public static bool[] Syndrome(SparseMatrix checks, IEnumerable<int> error)
    {
        HashSet<int> flipped = [.. error];
        return [.. Lists(checks).Select(row => row.Count(flipped.Contains) % 2 == 1)];
    }
}
