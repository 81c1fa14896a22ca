using System.Runtime.CompilerServices;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>The soft rule on lanes of one width. Ratios are in bits.</summary>
internal sealed unsafe class SoftRule<T>(SoftView view) : SoftKernel(view) where T : unmanaged, ILanes<T>
{
    // Priors are clipped below what two notes can say, so that even an "impossible" error can be found.
    private const float MostPrior = 16, MostInput = 24, Tiny = 1e-36f;

    private T* Inputs => (T*)Priors + View.Squares;

    private T* Weights => Inputs + View.Squares;

    public override void Run()
    {
        T* header = (T*)Header;
        T coset = default;
        for (int check = 0; check < View.CosetOfCheck.Length; check++)
            coset ^= Mask(header[Syndromes], check) & T.Integer(View.CosetOfCheck[check]);

        if (View.IsJoint)
            ConditionPriors();
        else
            ReadPriors();
        Weigh(coset);
        View.Trellis.Run(Weights);
        Speak(coset);
    }

    [MethodImpl(Inline)]
    private static T Ratio(T word, int shift) => T.ToFloat(word << (24 - shift) >> 25) * T.Float(1 / Note.StepsPerBit);

    [MethodImpl(Inline)]
    private static T Cost(T prior, int shift) =>
        T.ToFloat(prior << (32 - Prior.FieldBits - shift) >> (32 - Prior.FieldBits)) * T.Float(1f / Prior.StepsPerBit);

    /// <summary>A number in [−½, ½) for each lane.</summary>
    [MethodImpl(Inline)]
    private static T Draw(T seed, int salt) => T.ToFloat(T.MultiplyIntegers(seed, T.Integer(salt))) * T.Float(1f / (1L << 32));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPriors()
    {
        T* priors = (T*)Priors, inputs = Inputs;
        for (int s = 0, squares = View.Squares, own = Prior.Shift(View.Errors); s < squares; s++)
            inputs[s] = Cost(priors[s], own);
    }

    /// <summary>The ratio of this type of error at each square, given what the other two classes say of the other type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConditionPriors()
    {
        T* words = (T*)Words, priors = (T*)Priors, inputs = Inputs;
        int first = Note.Shift(View.Class.AcrossA()), second = Note.Shift(View.Class.AcrossB());
        int ownShift = Prior.Shift(View.Errors), otherShift = Prior.Shift(View.Errors.Other());
        for (int s = 0, squares = View.Squares; s < squares; s++)
        {
            T own = Cost(priors[s], ownShift), other = Cost(priors[s], otherShift), both = Cost(priors[s], Prior.BothShift);
            T evidence = default(T) - Ratio(words[s], first) - Ratio(words[s], second);
            inputs[s] = own + Log2((T.Float(1) + Exp2(evidence - other)) / (T.Float(1) + Exp2(evidence + own - both)));
        }
    }

    /// <summary>Turns ratios into weights, swapped on one word of the coset so that the trellis needs no syndrome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(T coset)
    {
        T* header = (T*)Header, words = (T*)Words, inputs = Inputs, weights = Weights;
        int diagonal = Note.Shift(View.Class.Diagonal());
        T unmet = coset, total = T.Float(View.PairWeight);
        var squares = View.SquareTable;
        for (int s = 0; s < squares.Length; s++)
        {
            unmet ^= Mask(words[s], diagonal) & T.Integer(squares[s].Coset);
            T prior = T.Clamp(inputs[s], T.Float(-MostPrior), T.Float(MostPrior));
            prior += prior * header[Jitters] * Draw(header[Seeds], squares[s].JitterSalt);
            T input = inputs[s] = T.Clamp(prior + Ratio(words[s], diagonal), T.Float(-MostInput), T.Float(MostInput));
            T odds = Exp2(input), one = total / (T.Float(1) + odds), zero = one * odds;
            T swap = Mask(coset, squares[s].CosetBit) & (zero ^ one);
            weights[2 * s] = zero ^ swap;
            weights[(2 * s) + 1] = one ^ swap;
        }
        header[HeardUnmet] = unmet;
    }

    /// <summary>Turns the trellis's sums into notes. Memory adds a share of the square's whole evidence to the extrinsic ratio.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Speak(T coset)
    {
        T* header = (T*)Header, words = (T*)Words, inputs = Inputs, weights = Weights;
        int diagonal = Note.Shift(View.Class.Diagonal()), own = Note.Shift(View.Class);
        T unmet = coset, others = T.Integer((int)~Note.Field(View.Class));
        var squares = View.SquareTable;
        for (int s = 0; s < squares.Length; s++)
        {
            T extrinsic = Log2((weights[2 * s] + T.Float(Tiny)) / (weights[(2 * s) + 1] + T.Float(Tiny)));
            extrinsic ^= Mask(coset, squares[s].CosetBit) << 31;
            T decision = (inputs[s] + extrinsic) >> 31;
            unmet ^= decision & T.Integer(squares[s].Coset);

            T memory = header[Memories] + (header[Spreads] * Draw(header[Seeds], squares[s].MemorySalt));
            T ratio = extrinsic + memory * (extrinsic + Ratio(words[s], diagonal));
            ratio += header[Dampings] * (Ratio(words[s], own) - ratio);
            T steps = T.Clamp(ratio * T.Float(Note.StepsPerBit), T.Float(-Note.MostSteps), T.Float(Note.MostSteps)) + T.Float(Rounder);
            T note = ((steps << 1) & T.Integer(0xFE)) | (decision & T.Integer(1));
            words[s] = (words[s] & others) | (note << own);
        }
        header[Unmet] = unmet;
    }
}
