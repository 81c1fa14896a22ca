using System.Globalization;
using System.Text.RegularExpressions;

namespace ActorDecoder.Tests;

/// <summary>
/// A slow and plain way to the model of a circuit's text: each fault is put in alone, and pushed forward through the gates.
/// </summary>
internal sealed partial class PlainCircuitAnalysis
{
    private readonly List<Instruction> instructions = [];

    public PlainCircuitAnalysis(string stim)
    {
        string flat = RepeatBlock().Replace(stim, block =>
            string.Concat(Enumerable.Repeat(block.Groups[2].Value, Number<int>(block.Groups[1].Value))));
        foreach (string line in flat.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = Line().Match(line).Groups;
            int[] targets = [.. Digits().Matches(parts[3].Value).Select(digits => Number<int>(digits.Value))];
            instructions.Add(new Instruction(parts[1].Value, parts[2].Success ? Number<double>(parts[2].Value) : 0, targets));
        }
    }

    /// <summary>The model as the text of a .dem file, with equal faults not merged.</summary>
    public string ToDem() => string.Concat(
        from place in Enumerable.Range(0, instructions.Count)
        from fault in Faults(instructions[place])
        select $"error({fault.Probability}) {Flipped(place, fault)}\n");

    /// <summary>Whether no detector or observable is random: none sees the Pauli that a reset or measurement fixes.</summary>
    public bool IsDeterministic() => instructions.Index().All(each =>
        each.Item.Name is not ("R" or "RX" or "M" or "MX") || each.Item.Targets.All(qubit =>
            Flipped(each.Index, new Injection(0, [qubit], each.Item.Name.EndsWith('X') ? 0b01 : 0b10)) == ""));

    private static IEnumerable<Injection> Faults(Instruction instruction)
    {
        var (name, p, qubits) = instruction;
        return name switch
        {
            "X_ERROR" => qubits.Select(qubit => new Injection(p, [qubit], 0b01)),
            "Z_ERROR" => qubits.Select(qubit => new Injection(p, [qubit], 0b10)),
            "M" or "MX" => qubits.Select(qubit => new Injection(p, [], 0, Misread: qubit)),
            "DEPOLARIZE1" =>
                from qubit in qubits
                from pauli in Enumerable.Range(1, 3)
                select new Injection(0.5 - (0.5 * Math.Sqrt(1 - (4 * p / 3))), [qubit], pauli),
            "DEPOLARIZE2" =>
                from pair in qubits.Chunk(2)
                from pauli in Enumerable.Range(1, 15)
                select new Injection(0.5 - (0.5 * Math.Pow(1 - (16 * p / 15), 0.125)), pair, pauli),
            _ => [],
        };
    }

    private static T Number<T>(string text) where T : IParsable<T> => T.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"REPEAT (\d+) \{([^}]*)\}")]
    private static partial Regex RepeatBlock();

    [GeneratedRegex(@"^(\w+)(?:\(([^,)]*)[^)]*\))?(.*)$")]
    private static partial Regex Line();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();

    private string Flipped(int place, Injection fault)
    {
        bool[] x = new bool[64], z = new bool[64];
        List<bool> results = [];
        List<string> flipped = [];
        int detectors = 0;
        foreach (var (at, (name, argument, targets)) in instructions.Index())
        {
            for (int i = 0; i < targets.Length; i++)
            {
                int qubit = targets[i];
                if (name is "R" or "RX")
                    x[qubit] = z[qubit] = false;
                if (name is "M" or "MX")
                    results.Add((name == "M" ? x : z)[qubit] ^ (at == place && qubit == fault.Misread));
                if (name == "CX" && i % 2 == 1)
                    (x[qubit], z[targets[i - 1]]) = (x[qubit] ^ x[targets[i - 1]], z[targets[i - 1]] ^ z[qubit]);
            }
            if (name is "DETECTOR" or "OBSERVABLE_INCLUDE")
            {
                string target = name == "DETECTOR" ? $"D{detectors++}" : $"L{argument}";
                if (targets.Count(lookback => results[^lookback]) % 2 == 1)
                    flipped.Add(target);
            }
            for (int i = 0; at == place && i < fault.Qubits.Length; i++)
            {
                x[fault.Qubits[i]] ^= (fault.Pauli >> (2 * i) & 1) != 0;
                z[fault.Qubits[i]] ^= (fault.Pauli >> (2 * i) & 2) != 0;
            }
        }
        return string.Join(' ', flipped);
    }

    private sealed record Instruction(string Name, double Argument, int[] Targets);

    /// <summary>A Pauli after an instruction, with the bits X and Z for each qubit, or a wrong reading of one qubit.</summary>
    private sealed record Injection(double Probability, int[] Qubits, int Pauli, int Misread = -1);
}
