namespace ActorDecoder.Complex;

/// <summary>Permutations as lists of the images of 0, 1, 2 and so on.</summary>
internal static class Permutation
{
    /// <summary>Returns the list if it permutes <paramref name="size"/> points.</summary>
    public static int[] Checked(int[] images, int size)
    {
        if (images.Length != size)
            throw new InputException($"not a permutation of {size} points: it has {images.Length} entries");
        var seen = new bool[size];
        foreach (int image in images)
        {
            if (image < 0 || image >= size)
                throw new InputException($"not a permutation: {image} is outside 0 to {size - 1}");
            if (seen[image])
                throw new InputException($"not a permutation: {image} appears twice");
            seen[image] = true;
        }
        return images;
    }
}
