namespace ActorDecoder.Decoding;

/// <summary>A solution on the faults of a region, with what flipping each cycle would add to its cost.</summary>
internal sealed class RegionSolution
{
    private int faultWords, cycles;

    /// <summary>A bit for each pivot that it has, and then one for each dependent fault.</summary>
    public ulong[] Faults { get; private set; } = [];

    /// <summary>Each cycle's change of the cost.</summary>
    public int[] Changes { get; private set; } = [];

    /// <summary>Its cost over that of the solution on the pivots alone.</summary>
    public int Cost { get; set; }

    /// <summary>The sum of a random word for each of its dependent faults.</summary>
    public ulong Key { get; set; }

    public void MakeRoom(int forFaultWords, int forCycles)
    {
        (faultWords, cycles) = (forFaultWords, forCycles);
        if (Faults.Length < faultWords || Changes.Length < cycles)
            (Faults, Changes) = (new ulong[2 * faultWords], new int[2 * cycles]);
    }

    public void CopyFrom(RegionSolution other)
    {
        MakeRoom(other.faultWords, other.cycles);
        (Cost, Key) = (other.Cost, other.Key);
        Array.Copy(other.Faults, Faults, faultWords);
        Array.Copy(other.Changes, Changes, cycles);
    }
}
