using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;
using PatchRestore.Solving.Sparse;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// A photo blurred as a camera blurs. The sharp light x is positive and may be far beyond white, K x is compared with the photo's
/// light under its noise, and a clipped pixel is only a lower bound (Whyte, Sivic and Zisserman 2014). The solver's image is that
/// light, companded. Splitting off t = K x and z = x leaves a periodic convolution between two steps on single pixels.
/// </summary>
internal sealed class LightData : IDataTerm
{
    private readonly Reconciliation reconciliation;
    private readonly BlurredLightPixels[] pixels;
    private readonly Planes sharp,
        blurred,
        sharpProposals,
        blurredProposals;
    private readonly float toe,
        usualMu;
    private int round;

    /// <param name="kernel">K.</param>
    /// <param name="stored">The photo in R, G and B, smoothly continued where it is unknown.</param>
    /// <param name="known">1 where it is known, else 0.</param>
    /// <param name="capture">How it came to be. With no curve, its stored values are the light.</param>
    /// <param name="schedule">How to step.</param>
    /// <param name="job">Where the set-up runs.</param>
    public LightData(BlurKernel kernel, Planes stored, Matrix known, Capture capture, Schedule schedule, Job job)
    {
        var fft = new Fft(known.Rows, known.Columns, known.Workspace);
        Spectrum response = kernel.Response(fft, job);
        if (capture.Softness > 0)
            response.Filter(fft.Tabulate(Softened));
        reconciliation = new(fft, response);
        float Softened(float frequency) => 1 - capture.Softness * (1 - float.CosPi(2 * frequency));

        ToneCurve curve = capture.Curve ?? ToneCurve.Straight;
        toe = capture.Curve is null ? 10 : 0.04f;
        (int, int) reach = kernel.Reach;
        pixels = job.Map(stored.In(ColourSpace.Rgb), channel => new BlurredLightPixels(channel, known, capture, reach));
        Light = new(Array.ConvertAll(pixels, channel => channel.Light.Clone()), ColourSpace.Rgb);
        (sharp, blurred, sharpProposals, blurredProposals) = (Light.Clone(), Light.Clone(), Light.Clone(), Light.Clone());

        // The penalties are even over the canvas, so they are made to suit its typical brightness.
        float typical = curve.Light(Math.Max(0.05f, (float)stored.Average(channel => channel.Mean()))),
            slope = new Companding<Lanes32>(toe).Of(Lanes32.Of(typical)).Slope.Sum();
        (Schedule, usualMu) = (schedule, 5 * capture.Noise * slope * slope);
    }

    private Schedule Schedule { get; }

    /// <summary>The sharp light so far, in R, G and B.</summary>
    public Planes Light { get; }

    public void Fit(Matrix[] targets, float[] penalties, Matrix[] image, Job job)
    {
        float blurredMu = usualMu * Schedule.Penalty(round),
            sharpMu = Schedule.SharpShare * blurredMu;
        var step = new LightStep(toe, targets, penalties, sharpMu, Array.ConvertAll(pixels, channel => channel.Floor));
        for (int count = 0; count < Schedule.Steps; count++)
        {
            float kept = count == 0 ? Schedule.Kept(round) : 1;
            LightStep proposing = step with { Kept = kept, Proposes = true };
            job.ForBands(image[0], (first, rows) => proposing.Run(sharp, sharpProposals, first, rows, Light));
            for (int channel = 0; channel < Light.Length; channel++)
            {
                (Matrix kx, Matrix proposal) = (blurred[channel], blurredProposals[channel]);
                job.ForBands(kx, (first, rows) => pixels[channel].Step(kx, blurredMu, kept, first, rows, proposal));
                reconciliation.Run(sharpProposals[channel], proposal, blurredMu / sharpMu, sharp[channel], kx, job);
            }
        }
        job.ForBands(image[0], (first, rows) =>
        {
            step.Run(sharp, sharpProposals, first, rows, Light);
            Compand(first, rows, image);
        });
        round++;
    }

    /// <summary>Runs the schedule under the dictionary's prior, and returns the companded light in opponent colours.</summary>
    public Planes Solve(Canvas canvas, PatchDictionary dictionary, float weight, Job job)
    {
        var image = new Planes(Light.Blank(), ColourSpace.Opponent);
        Compand(0, image[0].Rows, image);
        var prior = new DictionaryPrior(
            dictionary.Tables,
            canvas.Corners(Partition.Spread),
            image,
            luma: new(weight, Schedule.Threshold),
            chroma: new(4 * weight, 0.6f * Schedule.Threshold)
        )
        {
            ChromaRests = true,
        };
        Solver.Run(prior, this, Schedule.Rounds, image, job);
        return image;
    }

    /// <summary>Some rows of the light so far as the prior sees it, in opponent colours.</summary>
    private void Compand(int first, int rows, Matrix[] image)
    {
        for (int channel = 0; channel < image.Length; channel++)
            Registers.Run(new Showing(toe, Light[channel].Band(first, rows), image[channel].Band(first, rows)));
        Opponent.FromRgb(image, first, rows);
    }

    /// <summary>What the light so far leaves unexplained in the first channel.</summary>
    public Matrix Residual() => pixels[0].Residual(blurred[0]);

    private readonly unsafe ref struct Showing(float toe, Span<float> light, Span<float> shown) : ISimdLoop
    {
        private readonly Span<float> light = light,
            shown = shown;

        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            var companding = new Companding<V>(toe);
            fixed (float* from = light, to = shown)
                for (int at = 0; at < shown.Length; at += V.Count)
                    companding.Of(V.Load(from + at)).Value.Store(to + at);
        }
    }
}
