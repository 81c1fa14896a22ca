namespace ActorDecoder.Complex;

/// <summary>Finds the lines that two neighbouring vertices share, where that takes no search.</summary>
internal static class SharedLines
{
    /// <summary>
    /// Joins the qubits of each single edge: two vertices that share as many qubits as a line has share exactly that line.
    /// Returns the qubits of each multiple edge.
    /// </summary>
    public static List<int[]> JoinSingle(RecoveredClass own, RecoveredClass across, int length, DisjointSets lines)
    {
        List<int[]> multiple = [];
        var (shared, first) = (new int[across.Views.Length], new int[across.Views.Length]);
        foreach (int[] view in own.Views)
        {
            foreach (int qubit in view)
            {
                if (shared[across.VertexOf[qubit]]++ == 0)
                    first[across.VertexOf[qubit]] = qubit;
            }
            foreach (int qubit in view)
            {
                int neighbour = across.VertexOf[qubit];
                if (shared[neighbour] == length)
                    lines.Join(qubit, first[neighbour]);
                else if (qubit == first[neighbour])
                    multiple.Add(Shared(view, across, neighbour));
            }
            foreach (int qubit in view)
                shared[across.VertexOf[qubit]] = 0;
        }
        return multiple;
    }

    /// <summary>
    /// Joins the lines of a multiple edge that no linear relation at this end ties to another. The relations within a line
    /// tie all of it together, unless its code is a direct sum.
    /// </summary>
    public static void JoinIndependent(int[] qubits, RecoveredClass end, int length, DisjointSets lines)
    {
        var (span, tied) = (new Combinations<uint>(), new DisjointSets(qubits.Length));
        List<int> basis = [];
        for (int i = 0; i < qubits.Length; i++)
        {
            if (span.Add(end.Syndromes[qubits[i]], 1u << basis.Count))
                basis.Add(i);
            foreach (int term in Word.Support(span.Express(end.Syndromes[qubits[i]])!.Value))
                tied.Join(i, basis[term]);
        }
        for (int i = 0; i < qubits.Length; i++)
        {
            if (tied.SizeOf(i) == length)
                lines.Join(qubits[i], qubits[tied.Find(i)]);
        }
    }

    private static int[] Shared(int[] view, RecoveredClass across, int neighbour) =>
        Array.FindAll(view, qubit => across.VertexOf[qubit] == neighbour);
}
