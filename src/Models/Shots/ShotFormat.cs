namespace ActorDecoder;

/// <summary>Stim's formats for shots. None of them says how many bits a shot has.</summary>
public enum ShotFormat
{
    /// <summary><c>01</c>: a line of zeros and ones for each shot.</summary>
    ZeroOne,

    /// <summary><c>b8</c>: whole bytes for each shot, lowest bit first.</summary>
    B8,

    /// <summary><c>r8</c>: a byte for the number of zeros before each one, and before one more past the end.</summary>
    R8,

    /// <summary><c>ptb64</c>: groups of 64 shots, with eight bytes for each position, which hold its bit of every shot.</summary>
    Ptb64,

    /// <summary><c>hits</c>: a line for each shot with the indices of its ones, as in <c>3,17</c>.</summary>
    Hits,

    /// <summary><c>dets</c>: a line for each shot that names its ones, as in <c>shot D3 D17 L0</c>.</summary>
    Dets,
}
