namespace ActorDecoder.Complex;

/// <summary>
/// The checks and qubits of one vertex while it is sought, and the class, +1 or −1, of every check as far as that is known.
/// It draws the conclusions from "each qubit lies in one view of each class", and can take its steps back.
/// </summary>
internal sealed class GrowingView(SparseMatrix checks, SparseMatrix checksOfQubit, int squares, Effort effort)
{
    private readonly bool[] taken = new bool[checks.Rows], inView = new bool[checks.Columns];
    private readonly int[] classOf = new int[checks.Rows], overlap = new int[checks.Rows], checksInClass = new int[2 * checks.Columns];
    private readonly List<int> classified = [];
    private int own;

    public List<int> Checks { get; } = [];

    public List<int> Qubits { get; } = [];

    public (int Classified, int Checks, int Qubits) Mark => (classified.Count, Checks.Count, Qubits.Count);

    public bool IsTaken(int check) => taken[check];

    /// <summary>Starts a vertex at a check. Like <see cref="Decide"/>, it tells whether this can still become a vertex.</summary>
    public bool Start(int seed)
    {
        var mark = Mark;
        own = classOf[seed] == 0 ? 1 : classOf[seed];
        return Take(seed) && Conclude(mark);
    }

    /// <summary>Puts a check that touches the view into the vertex or into the other class, with all that this forces.</summary>
    public bool Decide(int check, bool joins)
    {
        var mark = Mark;
        return (joins ? Take(check) : Classify(check, -own)) && Conclude(mark);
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
                    Classify(check, -own);
            }
        }
        return Conclude(mark);
    }

    /// <summary>The undecided check that fits and lies most within the view, or −1.</summary>
    public int Candidate(ulong salt)
    {
        var (best, most) = (-1, 0.0);
        foreach (int qubit in Qubits)
        {
            effort.Spend(checksOfQubit[qubit].Length);
            foreach (int check in checksOfQubit[qubit])
            {
                if (classOf[check] != 0 || Qubits.Count + checks[check].Length - overlap[check] > squares)
                    continue;
                double share = ((double)overlap[check] / checks[check].Length) + ((SeededRandom.Mix(salt + (ulong)check) >> 44) * 1e-11);
                (best, most) = share > most ? (check, share) : (best, most);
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

    private bool Conclude((int Classified, int Checks, int Qubits) done)
    {
        bool possible = true;
        while (possible && (done.Checks < Checks.Count || done.Classified < classified.Count))
            possible = done.Checks < Checks.Count ? See(Checks[done.Checks++]) : Spread(classified[done.Classified++]);
        return possible;
    }

    private bool Take(int check)
    {
        if (!Classify(check, own))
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
            checksInClass[Slot(qubit, classOf[check])] += change;
    }

    private static int Slot(int qubit, int side) => (2 * qubit) + (side > 0 ? 1 : 0);

    // A vertex has each check of its class that touches its view.
    private bool See(int taker)
    {
        foreach (int qubit in checks[taker])
        {
            if (inView[qubit])
                continue;
            inView[qubit] = true;
            Qubits.Add(qubit);
            foreach (int check in checksOfQubit[qubit])
            {
                overlap[check]++;
                if (!taken[check] && (classOf[check] == own || (classOf[check] == 0 && overlap[check] == checks[check].Length)))
                    Take(check);
            }
            if (!effort.Spend(2 * checksOfQubit[qubit].Length) || Qubits.Count > squares)
                return false;
        }
        return true;
    }

    // A qubit has checks of both classes, so if all but one are of the same class, the last is of the other.
    private bool Spread(int check)
    {
        int side = classOf[check];
        if (side == own && overlap[check] > 0 && !taken[check])
            Take(check);
        foreach (int qubit in checks[check])
        {
            int left = checksOfQubit[qubit].Length - checksInClass[Slot(qubit, side)];
            if (left == 0)
                return false;
            foreach (int other in left == 1 ? checksOfQubit[qubit] : [])
            {
                if (classOf[other] == 0)
                    Classify(other, -side);
            }
        }
        return effort.Spend(3 * checks[check].Length);
    }
}
