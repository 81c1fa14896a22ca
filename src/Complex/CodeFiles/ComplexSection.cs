namespace ActorDecoder.Complex;

/// <summary>A complex whose shape is known, but which is not built yet.</summary>
internal sealed record ComplexPlan(long Size, int DegreeA, int DegreeB, Func<SquareComplex> Build);

/// <summary>The <c>complex</c> section of a code file.</summary>
internal static class ComplexSection
{
    public static ComplexPlan Read(HoconValue section) => section.Blame(() =>
    {
        // Checking the keys of all types first names a misspelt "type" as such, and not as missing.
        section.AllowOnly("type", "a", "b", "group", "random", "p", "q", "d");
        var plan = section["type"].Choice("permutations", "cayley", "product", "lps", "morgenstern") switch
        {
            "permutations" => Permutations(section.AllowOnly("type", "a", "b")),
            "cayley" => Cayley(section.AllowOnly("type", "group", "a", "b", "random")),
            "product" => Product(section.AllowOnly("type", "a", "b")),
            "lps" => Lps(section.AllowOnly("type", "p", "q")),
            _ => Morgenstern(section.AllowOnly("type", "q", "d")),
        };
        Limits.CheckComplex(plan.Size, plan.DegreeA, plan.DegreeB);
        return plan;
    });

    private static ComplexPlan Permutations(HoconValue section)
    {
        int[][] a = GroupSection.Permutations(section["a"]), b = GroupSection.Permutations(section["b"], a[0].Length);
        return new(a[0].Length, a.Length, b.Length, () => new SquareComplex(a, b));
    }

    private static ComplexPlan Cayley(HoconValue section)
    {
        var group = GroupSection.Read(section["group"]);
        section.ExactlyOne("a", "random");
        return section.ExactlyOne("b", "random") is ("random", var random)
            ? RandomCayley(group, random.AllowOnly("degree", "seed", "candidates"))
            : Listed(group, GroupSection.Elements(group, section["a"]), GroupSection.Elements(group, section["b"]));
    }

    private static ComplexPlan RandomCayley(FiniteGroup group, HoconValue random)
    {
        var (degreeA, degreeB) = OneOrTwo(random["degree"], 1, Limits.Degree);
        long seed = random.Optional("seed")?.Long() ?? 1;
        int candidates = random.Optional("candidates")?.Int(1, Limits.GeneratorCandidates) ?? GeneratorScreen.DefaultCandidates;
        return new(group.Order, degreeA, degreeB, () =>
        {
            var (a, b) = random.Blame(() => GeneratorScreen.Choose(group, degreeA, degreeB, seed, candidates));
            return group.CayleyComplex(a, b);
        });
    }

    private static ComplexPlan Product(HoconValue section)
    {
        var (a, b) = (Graph(section["a"]), Graph(section["b"]));
        return new((long)a.Size * b.Size, a.Degree, b.Degree, () => GraphProduct.Of(a.Build(), b.Build()));
    }

    // A list of permutations, or the Cayley graph of a group.
    private static (int Size, int Degree, Func<int[][]> Build) Graph(HoconValue graph)
    {
        if (!graph.IsObject)
        {
            int[][] permutations = GroupSection.Permutations(graph);
            return (permutations[0].Length, permutations.Length, () => permutations);
        }
        var group = GroupSection.Read(graph.AllowOnly("group", "generators")["group"]);
        int[] generators = GroupSection.Elements(group, graph["generators"]);
        return (group.Order, generators.Length, () => group.LeftActions(generators));
    }

    private static ComplexPlan Lps(HoconValue section)
    {
        var (left, right) = OneOrTwo(section["p"], 3, Limits.Degree - 1);
        int q = section["q"].Int(3, Limits.FieldSize);
        var (a, b) = (RamanujanGenerators.Lps(left, q), RamanujanGenerators.Lps(right, q));
        return Listed(FiniteGroup.Psl2(q), a, b);
    }

    private static ComplexPlan Morgenstern(HoconValue section)
    {
        var (q, d) = (section["q"].Int(2, Limits.Degree - 1), section["d"].Int());
        int[] generators = RamanujanGenerators.Morgenstern(q, d);
        return Listed(FiniteGroup.Psl2(RamanujanGenerators.MorgensternField(q, d)), generators, generators);
    }

    private static ComplexPlan Listed(FiniteGroup group, int[] a, int[] b) =>
        new(group.Order, a.Length, b.Length, () => group.CayleyComplex(a, b));

    /// <summary>One number for both a and b, or a list of one for each.</summary>
    private static (int A, int B) OneOrTwo(HoconValue value, int min, int max)
    {
        if (!value.IsList)
            return (value.Int(min, max), value.Int(min, max));
        if (value.Count != 2)
            throw value.Error($"expected one number, or a list of one for a and one for b, found a list of {value.Count}");
        return (value.Items().First().Int(min, max), value.Items().Last().Int(min, max));
    }
}
