using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Solving;
using PatchRestore.Solving.Similarity;
using PatchRestore.Solving.Sparse;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// Non-blind deconvolution. Minimises nu |y|_1 + |K x - b|^2 / 2 under three coupled partitions, and adapts by going on with the
/// photo's similar patches. There is a data term for a blur of light, and one for a blur of the stored values.
/// </summary>
/// <param name="Kernel">K, the point spread function.</param>
/// <param name="Capture">What else is known of the photo.</param>
internal sealed record Deconvolution(BlurKernel Kernel, Capture Capture)
{
    public (int X, int Y) Margin => (12 + 2 * Kernel.Reach.X, 12 + 2 * Kernel.Reach.Y);

    public (int X, int Y) Rim => (Kernel.Reach.X + PatchDictionary.Side, Kernel.Reach.Y + PatchDictionary.Side);

    /// <summary>The nu that suits a noise level.</summary>
    public static float Weight(float noise) => 0.0013f * MathF.Pow(noise / 0.01f, 1.6f);

    /// <summary>A canvas that sees nothing but a part of a photo.</summary>
    public Canvas CanvasAround(IImageSource photo, Region part, Workspace? workspace = null)
    {
        (int x, int y) = Rim;
        (int width, int height) = (StripFft.FastLength(part.Width + 2 * x), StripFft.FastLength(part.Height + 2 * y));
        var canvas = new Canvas(photo, new(part.X - x, part.Y - y, width, height), part, hole: null, workspace);
        canvas.Amplify(Capture.Gain);
        return canvas;
    }

    /// <summary>Returns stored values in R, G and B, and leaves the canvas with its unknown pixels filled in.</summary>
    /// <param name="canvas">b.</param>
    /// <param name="dictionary">The atoms.</param>
    /// <param name="adapts">Whether similar patches follow the dictionary.</param>
    /// <param name="stopsEarly">Whether a later stage removes noise. None can bring back what the prior has removed.</param>
    /// <param name="job">Where to run.</param>
    public Planes Recover(Canvas canvas, PatchDictionary dictionary, bool adapts, bool stopsEarly, Job job)
    {
        SmoothFill.Apply(canvas.Colours, canvas.Known, job);
        Job sparse = job.Part(adapts ? 0.4 : 1);
        (IDataTerm data, Planes image) = Capture.Curve is null
            ? RecoverStored(canvas, dictionary, adapts, stopsEarly, sparse)
            : RecoverLight(canvas, dictionary, adapts, stopsEarly, sparse);

        // In linear light, noise is taken at its strongest frequencies, and a filter for all of it would take detail too.
        (float noise, int passes) = Capture.Curve is null ? (Capture.Noise, 2) : (0.7f * Capture.Noise, 1);
        if (adapts)
            Refinement.Run(data, noise, passes, image, canvas.Place, job.Part(0.6));
        return (data, Capture.Curve) is (LightData { Light: var light }, { } curve)
            ? new(job.Map<Matrix, Matrix>(light, curve.Stored), ColourSpace.Rgb)
            : image.ToRgb();
    }

    private (IDataTerm, Planes) RecoverLight(Canvas canvas, PatchDictionary dictionary, bool adapts, bool stopsEarly, Job job)
    {
        int stops = Lamps.AreIn(canvas, Kernel, job) ? 4 : Highlights.AreIn(canvas.Colours) ? 1 : 0;
        var schedule = new Schedule(stops, ExtraRounds: !stopsEarly ? Schedule.Converged : adapts ? 2 : 0);
        var data = new LightData(Kernel, canvas.Colours, canvas.Known, Capture, schedule, job);
        return (data, data.Solve(canvas, dictionary, Weight(Capture.Noise) * (adapts || stopsEarly ? 0.3f : 1), job));
    }

    private (IDataTerm, Planes) RecoverStored(Canvas canvas, PatchDictionary dictionary, bool adapts, bool stopsEarly, Job job)
    {
        const int ColourRounds = 4,
            LumaRounds = 10;
        Planes image = canvas.Colours.Clone().ToOpponent();
        float weight = Weight(Capture.Noise) * (stopsEarly && !adapts ? 0.75f : 1);
        var data = new StoredData(Kernel, canvas.Colours, canvas.Known, Capture.Noise, job);
        var prior = new DictionaryPrior(
            dictionary.Tables,
            canvas.Corners(Partition.Spread),
            image,
            luma: new(weight, Threshold: 0.24f),
            chroma: new(5 * weight, Threshold: 0.08f)
        );

        // Chroma settles early, and then the luma goes on alone. What lies behind a clipped highlight takes longer to find, and
        // adapting rewards a better start.
        int effort = adapts || Highlights.AreIn(canvas.Colours) ? 2 : 1;
        Solver.Run(prior, data, effort * ColourRounds, image, job.Part(0.7), goesOn: true);
        Solver.Run(prior, data, effort * LumaRounds, image.Length == 3 ? new[] { image.Luma } : image, job.Part(0.3));
        return (data, image);
    }
}
