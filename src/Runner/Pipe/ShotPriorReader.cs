using System.Runtime.InteropServices;

namespace ActorDecoder.Runner;

/// <summary>Turns a shot's erasures and probabilities, in the user's order of qubits or faults, into a job's priors.</summary>
internal sealed class ShotPriorReader
{
    private readonly bool isCode;
    private readonly NoiseKind noise;

    // For each of the user's qubits or faults, its number in the decoders' order.
    private readonly int[] ownOfUser;

    public ShotPriorReader(DecoderSetup setup)
    {
        isCode = setup.Problem is CodeProblem;
        noise = isCode ? NoiseOf(setup.Errors) : NoiseKind.X;
        ownOfUser = [.. Enumerable.Range(0, setup.Problem.CorrectionBits)];
        if (setup.Problem is CodeProblem { Code.Order.UserQubit: var userOfOwn })
        {
            for (int own = 0; own < userOfOwn.Length; own++)
                ownOfUser[userOfOwn[own]] = own;
        }
    }

    /// <summary>The noise that gives errors of these types, which says what a lone probability means.</summary>
    public static NoiseKind NoiseOf(ErrorTypes errors) => errors switch
    {
        ErrorTypes.X => NoiseKind.X,
        ErrorTypes.Z => NoiseKind.Z,
        _ => NoiseKind.Depolarizing,
    };

    /// <summary>Adds 32-bit floats: p for each qubit or fault, or px, py and pz for each qubit, or none.</summary>
    public void AddProbabilities(ReadOnlySpan<byte> bytes, ShotPriors priors, int row)
    {
        var numbers = MemoryMarshal.Cast<byte, float>(bytes);
        if (numbers.IsEmpty)
            return;
        bool hasPaulis = numbers.Length > ownOfUser.Length;
        for (int user = 0; user < ownOfUser.Length; user++)
        {
            var (x, y, z) = hasPaulis
                ? (numbers[3 * user], numbers[(3 * user) + 1], numbers[(3 * user) + 2])
                : Noise.Split(noise, numbers[user]);
            priors.Add(row, new PriorChange(ownOfUser[user], (float)x, (float)y, (float)z));
        }
    }

    /// <summary>Adds the erased qubits or faults, which are the ones of a shot in b8.</summary>
    public void AddErasures(ReadOnlySpan<byte> mask, ShotPriors priors, int row)
    {
        for (int at = 0; at < mask.Length; at++)
        {
            for (int rest = mask[at]; rest != 0; rest &= rest - 1)
            {
                int own = ownOfUser[(8 * at) + int.TrailingZeroCount(rest)];
                priors.Add(row, isCode ? PriorChange.Erased(own) : new PriorChange(own, X: 0.5f));
            }
        }
    }
}
