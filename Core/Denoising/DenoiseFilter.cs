using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;
using PatchRestore.Tiling;
using static System.FormattableString;

namespace PatchRestore.Denoising;

/// <summary>
/// The stages of denoising: remove stripes, mend stuck pixels, recover, keep the mean light, finish and blend.
/// </summary>
/// <param name="measured">The photo's noise.</param>
/// <param name="luma">The share of it to remove from the brightness. Above 1, it is taken to be that much stronger.</param>
/// <param name="chroma">The same for the colour.</param>
internal sealed class DenoiseFilter(NoiseModel measured, float luma, float chroma) : IFilter
{
    private readonly NoiseModel noise = measured.BesideDetail(Math.Max(1, luma), Math.Max(1, chroma));

    public float Gain { get; private init; } = 1;

    public IReadOnlyList<string> Notices => [.. Describe()];

    public bool SuitsWholePhoto => true;

    public (int X, int Y) Margin => (20, 20);

    public (int X, int Y) Rim => (PatchDictionary.Side, PatchDictionary.Side);

    private Banding[] Stripes { get; init; } = [];

    /// <summary>Measures the photo's noise, unless that is given.</summary>
    public static DenoiseFilter For(IImageSource photo, DenoiseOptions options, Job job)
    {
        var sample = new PhotoSample(photo, job);
        NoiseModel noise = options.Noise is { } level
            ? NoiseModel.White(sample.Gain * (float)level / 255)
            : NoiseMeasurement.OfAnyGrain(sample, job);
        return new(noise, (float)options.BrightnessAmount / 100, (float)options.ColourAmount / 100)
        {
            Gain = sample.Gain,
            Stripes = options.BrightnessAmount > 0 ? [.. Banding.In(photo, noise.Sigma(0) / sample.Gain, job)] : [],
        };
    }

    /// <summary>A filter that leaves some grain, or null if the photo's noise will not show.</summary>
    /// <param name="photo">The picture.</param>
    /// <param name="share">How much of a print's usual grain to remove, from 0 to 1. Of heavier noise, more goes.</param>
    /// <param name="contrast">What the photo's contrast will be multiplied by.</param>
    /// <param name="job">Where to run.</param>
    public static DenoiseFilter? IfNeeded(IImageSource photo, float share, float contrast, Job job)
    {
        const float UsualGrain = 5f / byte.MaxValue;
        var sample = new PhotoSample(photo, job);
        NoiseModel noise = NoiseMeasurement.OfAnyGrain(sample, job);
        float sigma = NoiseVisibility.Of(sample, noise, contrast, job),
            removed = 1 - MathF.Pow(1 - share, MathF.Sqrt(Math.Max(1, sigma / UsualGrain)));

        // Blotches of colour are no part of a print's look, so they are the first to go.
        return sigma == 0 ? null : new(noise, removed, Math.Min(1, 2 * removed)) { Gain = sample.Gain };
    }

    public Planes Restore(Canvas canvas, PatchDictionary dictionary, bool refine, Job job)
    {
        double finishShare = refine ? 0.15 : 0.45;
        Planes recovered = Recover(canvas, dictionary, refine, job.Part(1 - finishShare)),
            noisy = canvas.Colours,
            image = Finish(refine).Apply(canvas, recovered, job.Part(finishShare));

        // Below 1, a share of the noise itself stays: it looks like finer grain, where a weaker filter would leave worms. Above
        // 1, the finish gives way, since it would bring back the detail that the user has chosen to lose.
        for (int channel = 0; channel < image.Length; channel++)
        {
            float amount = image.IsChroma(channel) ? chroma : luma,
                share = Math.Abs(amount - 1);
            Vectors.Combine(
                1 - share, image[channel].All, share, (amount < 1 ? noisy : recovered)[channel].All, image[channel].All
            );
        }
        return image;
    }

    public NoiseFinish Finish(bool isRefined) => new(noise, isRefined);

    /// <summary>The stages before the finish. They leave the canvas mended, and in opponent colours.</summary>
    public Planes Recover(Canvas canvas, PatchDictionary dictionary, bool refine, Job job)
    {
        Array.ForEach(Stripes, stripes => stripes.Subtract(canvas, Gain));
        SmoothFill.Apply(canvas.Colours, canvas.Known, job);
        if (luma > 0 && chroma > 0)
            SmearedHotPixels.Mend(canvas.Colours, job);
        if (luma > 0)
            StuckPixels.Mend(canvas.Colours, job);
        Planes recovered = new MultiscaleRecovery(noise, dictionary, refine).Run(
            new(canvas.Colours.ToOpponent(), canvas.Known, canvas.Place, 0), job
        );
        KeepMeanLight(canvas, recovered);
        return recovered;
    }

    private IEnumerable<string> Describe()
    {
        float level = byte.MaxValue * measured.Sigma(0) * measured.Curve.At(0.5f) / Gain;
        if (!measured.IsGiven)
        {
            yield return level < 1
                ? "Hardly any noise was found, so little changes."
                : Invariant($"The noise is about {level:0.#} grey levels{(measured.IsEnlarged ? ", in coarse grains" : "")}.");
        }
        foreach (Banding stripes in Stripes)
            yield return $"Stripes along the {(stripes.IsTurned ? "columns" : "rows")} were removed.";
    }

    /// <summary>White noise was added to the stored values, and a camera that smooths has already averaged its own.</summary>
    private void KeepMeanLight(Canvas canvas, Planes recovered)
    {
        float share = measured.Demosaiced * (1 - measured.Smoothed);
        if (share == 0 || recovered.Length == 4)
            return;
        Planes loss = MeanLight.Loss(new(canvas.Colours, canvas.Known, canvas.Place, 0), recovered);
        for (int channel = 0; channel < recovered.Length; channel++)
            Vectors.AddScaled(share, loss[channel].All, recovered[channel].All);
    }
}
