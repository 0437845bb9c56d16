using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;
using PatchRestore.Solving.Similarity;
using PatchRestore.Solving.Sparse;

namespace PatchRestore.Denoising;

/// <summary>
/// Minimises |w.y|_1 + |x - b|^2 / 2 under three coupled partitions, where each atom's weight is the noise along it. The result
/// guides a Wiener filter on cosines, and if it refines, one on similar patches. Blotches wider than a patch are removed from
/// halved copies (after Facciolo, Pierazzo and Morel 2017).
/// </summary>
internal sealed class MultiscaleRecovery(NoiseModel noise, PatchDictionary dictionary, bool refines)
{
    private const int Scales = 3,
        SmallestToHalve = 32;

    // In sigmas. The plain l1 norm would take contrast from every edge, so large codes are shrunk less.
    private static readonly (float Weight, float Threshold, float Knee, int Iterations) Luma = (1.7f, 2, 8, 4),
        Chroma = (2.3f, 2.5f, 4, 3);

    /// <summary>
    /// Two estimates with different errors are best mixed. This is the cosines' share beside the similar patches.
    /// </summary>
    private const float CosineShare = 0.15f;

    private static readonly Grouping Groups = new(Side: 7, Stride: 5, Radius: 15, Size: 48, LumaFiltered: 32, ChromaFiltered: 12);

    public Planes Run(ScaledCanvas noisy, Job job)
    {
        bool isCoarsest = noisy.Scale == Scales - 1 || Math.Min(noisy.Place.Width, noisy.Place.Height) < SmallestToHalve;
        Planes? coarse = isCoarsest ? null : Run(noisy.Halved(), job.Part(0.4));
        job = job.Part(isCoarsest ? 1 : 0.6);
        Job each = job.Part((refines ? 0.25 : 1) / noisy.Colours.Length);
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
        void TakeLowFrequencies() =>
            job.For(coarse?.Length ?? 0, channel => noisy.TakeLowFrequencies(coarse![channel], image[channel]));
        TakeLowFrequencies();
        if (refines)
        {
            FilterGroups(noisy, factors, image, job.Part(0.75));
            TakeLowFrequencies();
        }
        return image;
    }

    private void FilterGroups(ScaledCanvas noisy, Matrix factors, Planes image, Job job)
    {
        float sigma = noise.Sigma(0, noisy.Scale);
        Matrix[] shapes = [.. image.Select((_, channel) => noise.Covariance(channel, noisy.Scale, Groups.Side, sigma))];
        Planes filtered = image.Blank();

        // The pilot is smoother than the truth, so its filters are made for less noise, unless it has kept a camera's artefacts.
        var assumed = new PatchNoise(float.Lerp(0.65f, 1.15f, noise.Smoothed) * sigma, shapes, factors);
        new SimilarPatchPrior(image, noisy.Place, Groups, penalties: []).Denoise(image, assumed, noisy.Colours, filtered, job);
        for (int channel = 0; channel < image.Length; channel++)
            Vectors.Combine(CosineShare, image[channel].All, 1 - CosineShare, filtered[channel].All, image[channel].All);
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
