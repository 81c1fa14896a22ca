namespace ActorDecoder.Decoding;

/// <summary>
/// Deals the salts and priors of a job out to the vertices that speak, in the form that <see cref="ShotPrior"/> describes.
/// </summary>
internal static class PriorParcels
{
    /// <summary>Whether the vertices need more than they know from the start. If not, those with no syndrome sleep on.</summary>
    public static bool AreNeeded(SoftSetup setup, DecodeJob job) => setup.Plan.IsSmall || HasPriors(setup, job);

    public static List<Parcel> Deal(SoftSetup setup, DecodeJob job)
    {
        var (complex, squares, hasPriors) = (setup.Code.Complex, setup.Code.Local.Squares, HasPriors(setup, job));
        var words = new WordBuffer?[4 * complex.Size];
        foreach (var c in setup.Phases)
        {
            for (int g = 0; g < complex.Size; g++)
            {
                var own = words[VertexId.Of(c, g)] = new();
                for (int s = 0; s < squares; s++)
                    own.Add(setup.SaltOf(complex.Qubit(c, g, s)));
                for (int s = 0; s < squares && hasPriors; s++)
                    own.Add(setup.Priors[complex.Qubit(c, g, s)]);
            }
        }
        for (int shot = 0; job.ShotPriors is not null && shot < job.Count; shot++)
        {
            foreach (var change in job.ShotPriors[shot])
            {
                var (g, square) = complex.Locate(change.Index);
                var prior = new ShotPrior((ushort)shot, (ushort)square, Prior.Of(setup.Errors, change.Paulis));
                foreach (var c in setup.Phases)
                    words[VertexId.Of(c, complex.Corner(VertexClass.V00, g, square, c))]!.Write(prior);
            }
        }
        return [.. words.Index().Where(own => own.Item is not null).Select(own => new Parcel(own.Index, own.Item!.Words))];
    }

    private static bool HasPriors(SoftSetup setup, DecodeJob job) =>
        !setup.Priors.IsUniform || setup.Priors.ExpectsErrors || job.ShotPriors is not null;
}
