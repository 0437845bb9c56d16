using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring;

/// <summary>
/// A photo blurred as a camera blurs. The sharp light x is positive and may be far beyond white, K x is compared with the photo's
/// light under its noise, and a clipped pixel is only a lower bound (Whyte, Sivic and Zisserman 2014). The solver's image is that
/// light, companded. Splitting off t = K x and z = x leaves a periodic convolution between two steps on single pixels.
/// </summary>
internal sealed class LightData : IDataTerm
{
    /// <summary>The penalty mu on t = K x, over that on z = x.</summary>
    private const float PenaltyRatio = 8;

    private readonly Fft fft;
    private readonly Spectrum kernel,
        sharpSpectrum,
        blurredSpectrum;
    private readonly BlurredLightPixels[] pixels;
    private readonly Companding companding;
    private readonly Planes sharp,
        blurred,
        sharpProposals,
        blurredProposals;
    private readonly float settledMu;
    private float mu;

    /// <param name="kernel">K.</param>
    /// <param name="stored">The photo in R, G and B, smoothly continued where it is unknown.</param>
    /// <param name="known">1 where it is known, else 0.</param>
    /// <param name="capture">How it came to be. With no curve, its stored values are the light.</param>
    /// <param name="schedule">How to step.</param>
    /// <param name="job">Where the set-up runs.</param>
    public LightData(BlurKernel kernel, Planes stored, Matrix known, Capture capture, Schedule schedule, Job job)
    {
        fft = new Fft(known.Rows, known.Columns, known.Workspace);
        (this.kernel, sharpSpectrum, blurredSpectrum) = (kernel.Response(fft, job), fft.NewSpectrum(), fft.NewSpectrum());
        if (capture.Softness > 0)
            this.kernel.Filter(fft.Tabulate(Softened));
        float Softened(float frequency) => 1 - capture.Softness * (1 - float.CosPi(2 * frequency));

        ToneCurve curve = capture.Curve ?? ToneCurve.Straight;
        companding = new(capture.Curve is null ? 10 : 0.04f);
        (int, int) reach = kernel.Reach;
        pixels = job.Map(stored.In(ColourSpace.Rgb), channel => new BlurredLightPixels(channel, known, capture, reach));
        Light = new(Array.ConvertAll(pixels, channel => channel.Light.Map(light => Math.Max(0, light))), ColourSpace.Rgb);
        (sharp, blurred, sharpProposals, blurredProposals) = (Light.Clone(), Light.Clone(), Light.Clone(), Light.Clone());

        // The penalties are even over the canvas, so they are made to suit its typical brightness.
        float slope = companding.Of(new(curve.Light(Math.Max(0.05f, (float)stored.Average(channel => channel.Mean()))))).Slope[0];
        settledMu = 5 * capture.Noise * slope * slope;
        (Schedule, mu) = (schedule, schedule.FirstPenalty * settledMu);
    }

    public Schedule Schedule { get; }

    /// <summary>The sharp light so far, in R, G and B.</summary>
    public Planes Light { get; }

    public void Fit(Matrix[] targets, float[] penalties, Matrix[] image, Job job)
    {
        var step = new LightStep(
            companding,
            targets,
            penalties,
            mu / PenaltyRatio,
            Array.ConvertAll(pixels, channel => channel.Floor)
        );
        for (int count = 0; count < Schedule.Steps; count++)
        {
            job.ForBands(image[0], (first, rows) =>
            {
                step.Run(sharp, sharpProposals, first, rows, Light);
                for (int channel = 0; channel < Light.Length; channel++)
                {
                    Span<float> proposal = sharpProposals[channel].Band(first, rows);
                    Vectors.AddScaled(Solver.Relaxation, Light[channel].Band(first, rows), proposal);
                    Vectors.AddScaled(-Solver.Relaxation, sharp[channel].Band(first, rows), proposal);
                    pixels[channel].Step(blurred[channel], mu, first, rows, blurredProposals[channel]);
                }
            });
            for (int channel = 0; channel < Light.Length; channel++)
                Reconcile(channel, job);
        }
        job.ForBands(image[0], (first, rows) => step.Run(sharp, sharpProposals, first, rows, Light));
        Compand(image);
        Stiffen();
    }

    /// <summary>The light so far as the prior sees it, in opponent colours.</summary>
    [MethodImpl(Compile.Hot)]
    public void Compand(Matrix[] image)
    {
        for (int channel = 0; channel < image.Length; channel++)
        {
            Span<Vector<float>> light = Vectors.Of(Light[channel].All),
                shown = Vectors.Of(image[channel].All);
            for (int i = 0; i < shown.Length; i++)
                shown[i] = companding.Of(light[i]).Value;
        }
        new Planes(image, ColourSpace.Rgb).ToOpponent();
    }

    /// <summary>What the light so far leaves unexplained in the first channel.</summary>
    public Matrix Residual() => pixels[0].Residual(blurred[0]);

    /// <summary>The x and K x nearest to the proposals. The two transforms run side by side, so threads meet less often.</summary>
    private void Reconcile(int channel, Job job)
    {
        (Matrix Proposal, Spectrum Spectrum, Matrix Estimate)[] both =
        [
            (sharpProposals[channel], sharpSpectrum, sharp[channel]),
            (blurredProposals[channel], blurredSpectrum, blurred[channel]),
        ];
        Job each = job.SharedBy(both.Length);
        job.For(both.Length, index => fft.Forward(both[index].Proposal, both[index].Spectrum, each));
        job.ForBands(kernel.Real, (first, rows) =>
            Spectrum.Reconcile(kernel, PenaltyRatio, first, rows, sharpSpectrum, blurredSpectrum)
        );
        job.For(both.Length, index => fft.Inverse(both[index].Spectrum, both[index].Estimate, each));
    }

    /// <summary>
    /// A weak penalty finds lamps quickly, and a strong one the shadows, so it grows from fit to fit. A proposal lies off its
    /// estimate by the multiplier over the penalty.
    /// </summary>
    private void Stiffen()
    {
        float kept = Math.Max(mu / settledMu, 1 / Schedule.Growth);
        mu /= kept;
        foreach ((Matrix estimate, Matrix proposal) in sharp.Concat(blurred).Zip(sharpProposals.Concat(blurredProposals)))
            Vectors.Combine(1 - kept, estimate.All, kept, proposal.All, proposal.All);
    }
}
