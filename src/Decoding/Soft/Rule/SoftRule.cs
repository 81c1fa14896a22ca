using System.Runtime.CompilerServices;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>
/// What one vertex computes in a phase, on lanes of one width. A square's <i>input</i> is its prior plus what the diagonal
/// corner said of it. The vertex sums the likelihoods of all errors on its view that have its local syndrome, and so finds each
/// square's <i>extrinsic</i> ratio: what the syndrome and the other squares' inputs say of it. That becomes its belief, with
/// the sign of input plus extrinsic ratio as the decision. Every ratio is log2(P(no error) / P(error)).
/// </summary>
internal sealed unsafe class SoftRule<T>(ClassTables tables) : SoftKernel(tables) where T : unmanaged, ILanes<T>
{
    // Priors are clipped below what two beliefs can say, so that even an "impossible" error can be found.
    private const float MostPrior = 16, MostInput = 24, Tiny = 1e-36f;

    // In a randomized round, the share of its old ratio that a belief keeps.
    private const float Damping = 0.12f;

    /// <summary>In a randomized round, the width of the range of factors on a prior, around 1.</summary>
    private float Jitter => Tables.IsJoint ? 0.7f : 1;

    /// <summary>In a randomized round, the share of a square's whole evidence that joins its extrinsic ratio.</summary>
    private float Memory => Tables.IsJoint ? 0.085f : 0.07f;

    private T* Inputs => (T*)Priors + Tables.Squares;

    private T* Weights => Inputs + Tables.Squares;

    public override void Run()
    {
        T* header = (T*)Header;
        T coset = default;
        for (int check = 0; check < Tables.CosetOfCheck.Length; check++)
            coset ^= Mask(header[Syndromes], check) & T.Integer(Tables.CosetOfCheck[check]);

        if (Tables.IsJoint)
            ConditionPriors();
        else
            ReadPriors();

        // The terms of a randomized round are zero in any other lane, so leaving them out changes nothing.
        bool isAnyRandomized = new ReadOnlySpan<uint>(header + Randomized, Lanes).ContainsAnyExcept(0u);
        Weigh(coset, isAnyRandomized);
        Tables.Trellis.Run(Weights);
        Speak(coset, isAnyRandomized);
    }

    [MethodImpl(Inline)]
    private static T Ratio(T beliefs, int shift) => T.ToFloat(beliefs << (24 - shift) >> 25) * T.Float(1 / Belief.StepsPerBit);

    [MethodImpl(Inline)]
    private static T Cost(T prior, int shift) =>
        T.ToFloat(prior << (32 - Prior.FieldBits - shift) >> (32 - Prior.FieldBits)) * T.Float(1f / Prior.StepsPerBit);

    /// <summary>A number in [−½, ½) for each lane.</summary>
    [MethodImpl(Inline)]
    private static T Draw(T seed, T salt) => T.ToFloat(T.MultiplyIntegers(seed, salt)) * T.Float(1f / (1L << 32));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPriors()
    {
        T* priors = (T*)Priors, inputs = Inputs;
        for (int s = 0, squares = Tables.Squares, own = Prior.Shift(Tables.Errors); s < squares; s++)
            inputs[s] = Cost(priors[s], own);
    }

    /// <summary>The ratio of this type of error at each square, given what the other two classes say of the other type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConditionPriors()
    {
        T* beliefs = (T*)Beliefs, priors = (T*)Priors, inputs = Inputs;
        int first = Belief.Shift(Tables.Class.AcrossA()), second = Belief.Shift(Tables.Class.AcrossB());
        int ownShift = Prior.Shift(Tables.Errors), otherShift = Prior.Shift(Tables.Errors.Other());
        for (int s = 0, squares = Tables.Squares; s < squares; s++)
        {
            T own = Cost(priors[s], ownShift), other = Cost(priors[s], otherShift), both = Cost(priors[s], Prior.BothShift);
            T evidence = default(T) - Ratio(beliefs[s], first) - Ratio(beliefs[s], second);
            inputs[s] = own + Log2((T.Float(1) + Exp2(evidence - other)) / (T.Float(1) + Exp2(evidence + own - both)));
        }
    }

    /// <summary>Turns ratios into weights, swapped on one error that has the syndrome so that the trellis needs none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(T coset, bool isAnyRandomized)
    {
        T* header = (T*)Header, beliefs = (T*)Beliefs, inputs = Inputs, weights = Weights, salts = (T*)Salts;
        int diagonal = Belief.Shift(Tables.Class.Diagonal());
        T unmet = coset, total = T.Float(Tables.PairWeight), jitter = header[Randomized] * T.Float(Jitter);
        var squares = Tables.SquareTable;
        for (int s = 0; s < squares.Length; s++)
        {
            unmet ^= Mask(beliefs[s], diagonal) & T.Integer(squares[s].Coset);
            T prior = T.Clamp(inputs[s], T.Float(-MostPrior), T.Float(MostPrior));
            if (isAnyRandomized)
                prior += prior * jitter * Draw(header[Seeds], salts[s]);
            T input = inputs[s] = T.Clamp(prior + Ratio(beliefs[s], diagonal), T.Float(-MostInput), T.Float(MostInput));
            T odds = Exp2(input), one = total / (T.Float(1) + odds), zero = one * odds;
            T swap = Mask(coset, squares[s].CosetBit) & (zero ^ one);
            weights[2 * s] = zero ^ swap;
            weights[(2 * s) + 1] = one ^ swap;
        }
        header[HeardUnmet] = unmet;
    }

    /// <summary>
    /// Turns the trellis's sums into beliefs. Memory adds a share of the square's whole evidence to the extrinsic ratio.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Speak(T coset, bool isAnyRandomized)
    {
        T* header = (T*)Header, beliefs = (T*)Beliefs, inputs = Inputs, weights = Weights;
        int diagonal = Belief.Shift(Tables.Class.Diagonal()), own = Belief.Shift(Tables.Class);
        T unmet = coset, others = T.Integer((int)~Belief.Field(Tables.Class));
        T memory = header[Randomized] * T.Float(Memory), damping = header[Randomized] * T.Float(Damping);
        var squares = Tables.SquareTable;
        for (int s = 0; s < squares.Length; s++)
        {
            T extrinsic = Log2((weights[2 * s] + T.Float(Tiny)) / (weights[(2 * s) + 1] + T.Float(Tiny)));
            extrinsic ^= Mask(coset, squares[s].CosetBit) << 31;
            T decision = (inputs[s] + extrinsic) >> 31;
            unmet ^= decision & T.Integer(squares[s].Coset);

            T ratio = extrinsic;
            if (isAnyRandomized)
            {
                ratio += memory * (extrinsic + Ratio(beliefs[s], diagonal));
                ratio += damping * (Ratio(beliefs[s], own) - ratio);
            }
            T steps = T.Clamp(ratio * T.Float(Belief.StepsPerBit), T.Float(-Belief.MostSteps), T.Float(Belief.MostSteps));
            T belief = (((steps + T.Float(Rounder)) << 1) & T.Integer(0xFE)) | (decision & T.Integer(1));
            beliefs[s] = (beliefs[s] & others) | (belief << own);
        }
        header[Unmet] = unmet;
    }
}
