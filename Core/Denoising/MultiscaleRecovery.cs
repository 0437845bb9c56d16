using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;
using PatchRestore.Solving.Sparse;

namespace PatchRestore.Denoising;

/// <summary>
/// Minimises |w.y|_1 + |x - b|^2 / 2 under three coupled partitions, where each atom's weight is the noise along it. The result
/// guides a Wiener filter on cosines. Blotches wider than a patch are removed from halved copies (after Facciolo, Pierazzo and
/// Morel 2017).
/// </summary>
internal sealed class MultiscaleRecovery(NoiseModel noise, PatchDictionary dictionary)
{
    private const int Scales = 3,
        SmallestToHalve = 32;

    // In sigmas. The plain l1 norm would take contrast from every edge, so large codes are shrunk less.
    private static readonly (float Weight, float Threshold, float Knee, int Iterations) Luma = (1.7f, 2, 8, 4),
        Chroma = (2.3f, 2.5f, 4, 3);

    public Planes Run(ScaledCanvas noisy, Job job)
    {
        bool isCoarsest = noisy.Scale == Scales - 1 || Math.Min(noisy.Place.Width, noisy.Place.Height) < SmallestToHalve;
        Planes? coarse = isCoarsest ? null : Run(noisy.Halved(), job.Part(0.4));
        Job each = job.Part((isCoarsest ? 1 : 0.6) / noisy.Colours.Length);
        Matrix factors = noise.Factors(noisy.Colours);

        // At full size, colour has little detail of its own: the Wiener filter finds that from the luma.
        Matrix Guess(int channel)
        {
            if (coarse is not null && noisy.Scale == 0 && noisy.Colours.IsChroma(channel))
                return noisy.Doubled(coarse[channel]);
            Matrix recovered = Recover(noisy, channel, factors, each);
            if (coarse is not null)
                noisy.TakeLowFrequencies(coarse[channel], recovered);
            return recovered;
        }
        var image = new Planes([.. Enumerable.Range(0, noisy.Colours.Length).Select(Guess)], ColourSpace.Opponent);
        float[][] variances = [.. image.Select((_, channel) => noise.Variances(channel, noisy.Scale))];
        new CosineWiener(variances, factors).Apply(noisy, image, job);
        job.For(coarse?.Length ?? 0, channel => noisy.TakeLowFrequencies(coarse![channel], image[channel]));
        return image;
    }

    private Matrix Recover(ScaledCanvas noisy, int channel, Matrix factors, Job job)
    {
        (float weight, float threshold, float knee, int iterations) = noisy.Colours.IsChroma(channel) ? Chroma : Luma;
        float[] sigmas = noise.Along(dictionary.Tables.Atoms, channel, noisy.Scale);
        float sigma = sigmas.Average();
        Matrix image = noisy.Colours[channel].Clone();
        var prior = new DictionaryPrior(
            dictionary.Tables.Weighted(Array.ConvertAll(sigmas, own => own / sigma)),
            Array.ConvertAll(Partition.Spread, partition => partition.Corners(image, noisy.Place)),
            [image],
            new(weight * sigma, threshold * sigma, knee * sigma)
        )
        {
            Factors = factors,
        };
        Solver.Run(prior, new PixelData([noisy.Colours[channel]], noisy.Known), iterations, [image], job);
        return image;
    }
}
