namespace ActorDecoder.Complex;

/// <summary>
/// The checks and qubits of one vertex while it is sought, and the class, +1 or −1, of every check as far as that is known.
/// It draws the conclusions from "each qubit lies in one view of each class", and can take its steps back.
/// </summary>
internal sealed class GrowingView(SparseMatrix checks, SparseMatrix checksOfQubit, int squares, SearchBudget budget)
{
    // By check: whether it has a vertex, its class or 0, and how many of its qubits are in the view.
    private readonly bool[] taken = new bool[checks.Rows];
    private readonly int[] classOf = new int[checks.Rows], overlap = new int[checks.Rows];

    // By qubit: whether it is in the view, and how many of its checks are known to be of each class.
    private readonly bool[] inView = new bool[checks.Columns];
    private readonly int[] checksInClass = new int[2 * checks.Columns];

    // The checks that got their class during the search for this vertex, in that order.
    private readonly List<int> classified = [];
    private int ownClass;

    public List<int> Checks { get; } = [];

    public List<int> Qubits { get; } = [];

    /// <summary>The present state, for <see cref="Undo"/>.</summary>
    public (int Classified, int Checks, int Qubits) Mark => (classified.Count, Checks.Count, Qubits.Count);

    public bool IsTaken(int check) => taken[check];

    /// <summary>Starts a vertex at a check. Like <see cref="Decide"/>, it tells whether this can still become a vertex.</summary>
    public bool Start(int seed)
    {
        var mark = Mark;
        ownClass = classOf[seed] == 0 ? 1 : classOf[seed];
        return Take(seed) && Conclude(mark);
    }

    /// <summary>Puts a check that touches the view into the vertex or into the other class, with all that this forces.</summary>
    public bool Decide(int check, bool joins)
    {
        var mark = Mark;
        return (joins ? Take(check) : Classify(check, -ownClass)) && Conclude(mark);
    }

    /// <summary>Puts all the other checks that touch the view into the other class.</summary>
    public bool Close()
    {
        var mark = Mark;
        foreach (int qubit in Qubits)
        {
            foreach (int check in checksOfQubit[qubit])
            {
                if (classOf[check] == 0)
                    Classify(check, -ownClass);
            }
        }
        return Conclude(mark);
    }

    /// <summary>The undecided check that fits and lies most within the view, or −1.</summary>
    public int Candidate(ulong tieBreak)
    {
        var (best, most) = (-1, 0.0);
        foreach (int qubit in Qubits)
        {
            budget.Spend(checksOfQubit[qubit].Length);
            foreach (int check in checksOfQubit[qubit])
            {
                if (classOf[check] != 0 || Qubits.Count + checks[check].Length - overlap[check] > squares)
                    continue;
                double noise = (SeededRandom.Mix(tieBreak + (ulong)check) >> 44) * 1e-11;
                double share = ((double)overlap[check] / checks[check].Length) + noise;
                if (share > most)
                    (best, most) = (check, share);
            }
        }
        return best;
    }

    public void Undo((int Classified, int Checks, int Qubits) mark)
    {
        for (int i = mark.Classified; i < classified.Count; i++)
        {
            Count(classified[i], -1);
            classOf[classified[i]] = 0;
        }
        for (int i = mark.Checks; i < Checks.Count; i++)
            taken[Checks[i]] = false;
        for (int i = mark.Qubits; i < Qubits.Count; i++)
        {
            inView[Qubits[i]] = false;
            foreach (int check in checksOfQubit[Qubits[i]])
                overlap[check]--;
        }
        classified.RemoveRange(mark.Classified, classified.Count - mark.Classified);
        Checks.RemoveRange(mark.Checks, Checks.Count - mark.Checks);
        Qubits.RemoveRange(mark.Qubits, Qubits.Count - mark.Qubits);
    }

    /// <summary>Makes the checks a finished vertex, and leaves the view empty for the next.</summary>
    public void Finish()
    {
        Checks.Clear();
        classified.Clear();
        Undo((0, 0, 0));
    }

    /// <summary>Follows up every check that was taken or classified since a mark. False at a contradiction.</summary>
    private bool Conclude((int Classified, int Checks, int Qubits) done)
    {
        while (done.Checks < Checks.Count || done.Classified < classified.Count)
        {
            bool possible = done.Checks < Checks.Count
                ? AddQubitsOf(Checks[done.Checks++])
                : ClassifyNeighboursOf(classified[done.Classified++]);
            if (!possible)
                return false;
        }
        return true;
    }

    private bool Take(int check)
    {
        if (!Classify(check, ownClass))
            return false;
        taken[check] = true;
        Checks.Add(check);
        return true;
    }

    private bool Classify(int check, int side)
    {
        if (classOf[check] != 0)
            return classOf[check] == side;
        classOf[check] = side;
        classified.Add(check);
        Count(check, 1);
        return true;
    }

    private void Count(int check, int change)
    {
        foreach (int qubit in checks[check])
            checksInClass[CountIndex(qubit, classOf[check])] += change;
    }

    private static int CountIndex(int qubit, int side) => (2 * qubit) + (side > 0 ? 1 : 0);

    // A vertex has each check of its class that touches its view.
    private bool AddQubitsOf(int ownCheck)
    {
        foreach (int qubit in checks[ownCheck])
        {
            if (inView[qubit])
                continue;
            inView[qubit] = true;
            Qubits.Add(qubit);
            foreach (int check in checksOfQubit[qubit])
            {
                overlap[check]++;
                bool liesWithin = classOf[check] == 0 && overlap[check] == checks[check].Length;
                if (!taken[check] && (classOf[check] == ownClass || liesWithin))
                    Take(check);
            }
            if (!budget.Spend(2 * checksOfQubit[qubit].Length) || Qubits.Count > squares)
                return false;
        }
        return true;
    }

    // A qubit has checks of both classes, so if all but one are of the same class, the last is of the other.
    private bool ClassifyNeighboursOf(int check)
    {
        int side = classOf[check];
        if (side == ownClass && overlap[check] > 0 && !taken[check])
            Take(check);
        foreach (int qubit in checks[check])
        {
            int left = checksOfQubit[qubit].Length - checksInClass[CountIndex(qubit, side)];
            if (left == 0)
                return false;
            if (left > 1)
                continue;
            foreach (int other in checksOfQubit[qubit])
            {
                if (classOf[other] == 0)
                    Classify(other, -side);
            }
        }
        return budget.Spend(3 * checks[check].Length);
    }
}
