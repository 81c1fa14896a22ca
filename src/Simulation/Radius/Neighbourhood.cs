namespace ActorDecoder.Simulation;

/// <summary>Which qubits of a code lie near each other, for a search that grows clusters of errors.</summary>
internal abstract class Neighbourhood
{
    public static Neighbourhood Of(CssCode code, ErrorType errors) =>
        code is CodeLayout layout ? new OnComplex(layout) : new ByChecks(code.CheckMatrix(errors));

    /// <summary>A random qubit near this one.</summary>
    public abstract int Beside(int qubit, ref SeededRandom random);

    /// <summary>
    /// A score for two different qubits: 0 if they are not neighbours, and highest if they lie on a short cycle.
    /// </summary>
    public abstract int Closeness(int one, int other);

    /// <summary>Qubits are neighbours if they share a check.</summary>
    private sealed class ByChecks(SparseMatrix checks) : Neighbourhood
    {
        private readonly SparseMatrix checksOfQubit = checks.Transpose();

        public override int Beside(int qubit, ref SeededRandom random)
        {
            var own = checksOfQubit[qubit];
            if (own.IsEmpty)
                return qubit;
            var qubits = checks[own[random.Below(own.Length)]];
            return qubits[random.Below(qubits.Length)];
        }

        public override int Closeness(int one, int other)
        {
            int shared = 0;
            foreach (int check in checksOfQubit[one])
                shared += checksOfQubit[other].Contains(check) ? 1 : 0;
            return shared * shared;
        }
    }

    /// <summary>Qubits are neighbours if they share a view.</summary>
    private sealed class OnComplex(CodeLayout code) : Neighbourhood
    {
        private const int OppositeCornersScore = 8;

        // Half of the time the qubit lies on this one's row or column, which a second view shares.
        public override int Beside(int qubit, ref SeededRandom random)
        {
            var (c, g, square) = SomeView(qubit, ref random);
            int other = random.Below(code.Local.Squares + code.Local.BlockQubits(c));
            if (other >= code.Local.Squares)
                return code.FirstBlockQubit(c, g) + other - code.Local.Squares;

            int width = code.Local.DegreeB;
            var (row, column) = Math.DivRem(square, width);
            var (otherRow, otherColumn) = Math.DivRem(other, width);
            return code.Complex.Qubit(c, g, random.Below(4) switch
            {
                0 => (row * width) + otherColumn,
                1 => (otherRow * width) + column,
                _ => other,
            });
        }

        // Squares meet at opposite corners only where the complex has a short cycle, which plain draws would seldom find.
        public override int Closeness(int one, int other)
        {
            if (Math.Max(one, other) >= code.Complex.Squares)
                return 0;
            int score = 0;
            foreach (var c in VertexClasses.All)
            {
                if (Corner(one, c) != Corner(other, c))
                    continue;
                if (Corner(one, c.Diagonal()) == Corner(other, c.Diagonal()))
                    return OppositeCornersScore;
                score = 1;
            }
            return score;
        }

        private int Corner(int qubit, VertexClass c)
        {
            var (g, square) = code.Complex.Locate(qubit);
            return code.Complex.Corner(VertexClass.V00, g, square, c);
        }

        // A vertex that sees the qubit, and the qubit's square there. A qubit of a block takes a random square of its vertex.
        private (VertexClass Class, int G, int Square) SomeView(int qubit, ref SeededRandom random)
        {
            if (qubit < code.Complex.Squares)
            {
                var corner = (VertexClass)random.Below(4);
                return (corner, Corner(qubit, corner), code.Complex.Locate(qubit).Square);
            }
            var c = VertexClasses.All.ToArray().Last(owner => code.FirstBlockQubit(owner, 0) <= qubit);
            return (c, (qubit - code.FirstBlockQubit(c, 0)) / code.Local.BlockQubits(c), random.Below(code.Local.Squares));
        }
    }
}
