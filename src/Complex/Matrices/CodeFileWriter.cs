using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ActorDecoder.Complex;

/// <summary>Writes a code file in the explicit form: the permutations of the complex and the four local codes.</summary>
internal static class CodeFileWriter
{
    public static void Write(QuantumCode code, Stream stream)
    {
        var (complex, local) = (code.Layout.Complex, code.Layout.Local);
        using var writer = new NumberWriter(stream);
        void Text(string text) => writer.Text(Encoding.UTF8.GetBytes(text));
        void Permutations(string key, int degree, Func<int, int[]> permutation)
        {
            Text($"  {key} = [\n");
            for (int label = 0; label < degree; label++)
                Text($"    [{string.Join(", ", permutation(label))}]{(label < degree - 1 ? "," : "")}\n");
            Text("  ]\n");
        }

        Text($"format = 1\nname = \"{JsonEncodedText.Encode(code.Name, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"\n");
        Text(local.Construction == Construction.LiftedProduct ? "construction = lifted-product\n" : "");
        Text("complex {\n  type = permutations\n");
        Permutations("a", complex.DegreeA, complex.Alpha);
        Permutations("b", complex.DegreeB, complex.Beta);
        Text("}\nlocal-codes {\n");
        foreach (var (key, own) in new[] { ("a0", local.A0), ("a1", local.A1), ("b0", local.B0), ("b1", local.B1) })
        {
            var rows = own.Basis.DefaultIfEmpty().Select(row => $"\"{own.Spell(row)}\"");
            Text($"  {key}.generator = [{string.Join(", ", rows)}]\n");
        }
        Text("}\n");

        if (code.Order is not { } order)
            return;
        Text("\n# The column of the original matrices, from 0, for each qubit of this file; a line for each vertex of V00.\n");
        foreach (int[] view in order.UserQubit.Chunk(local.Squares))
            Text($"# {string.Join(' ', view)}\n");
    }
}
