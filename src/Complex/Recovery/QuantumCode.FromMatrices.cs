using System.Text.RegularExpressions;

namespace ActorDecoder;

public sealed partial class QuantumCode
{
    /// <summary>
    /// Reads any CSS code from the files of its check matrices: MatrixMarket, alist, .npz, .npy, text or CSV.
    /// Syndromes and corrections keep the order of the files' rows and columns. The complex of a quantum Tanner code is
    /// recovered: see <see cref="HasComplex"/>.
    /// </summary>
    /// <param name="hxPath">The X checks, which detect Z errors.</param>
    /// <param name="hzPath">The Z checks, which detect X errors.</param>
    /// <exception cref="InputException">A file cannot be read, or the checks do not commute.</exception>
    public static QuantumCode FromMatrices(string hxPath, string hzPath) =>
        CodeRecovery.Recover(CheckPair.Read(hxPath, hzPath), NameOfMatrices(hxPath));

    /// <summary>Builds any CSS code from its checks. Syndromes and corrections keep the order given here.</summary>
    /// <param name="qubits">The number n of qubits.</param>
    /// <param name="hx">The qubits of each X check, numbered from 0.</param>
    /// <param name="hz">The qubits of each Z check.</param>
    /// <exception cref="InputException">A qubit does not exist, or the checks do not commute.</exception>
    public static QuantumCode FromMatrices(int qubits, IEnumerable<IEnumerable<int>> hx, IEnumerable<IEnumerable<int>> hz)
    {
        var xChecks = MatrixBuilder.FromQubitLists("hx", qubits, hx);
        var zChecks = MatrixBuilder.FromQubitLists("hz", qubits, hz);
        return CodeRecovery.Recover(new CheckPair(xChecks, zChecks, "hx and hz"), "matrices");
    }

    /// <summary>The name of the file without its "hx", or of its folder if nothing else is left.</summary>
    private static string NameOfMatrices(string path)
    {
        string stem = MatrixKey().Replace(Path.GetFileNameWithoutExtension(path), "");
        string name = stem.Length > 0 ? stem : Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path))) ?? "";
        return name.Length == 0 ? "matrices" : string.Concat(name.Take(200).Select(c => char.IsControl(c) ? '?' : c));
    }

    [GeneratedRegex("^h_?x([-_.]|$)|[-_.]h_?x$", RegexOptions.IgnoreCase)]
    private static partial Regex MatrixKey();
}
