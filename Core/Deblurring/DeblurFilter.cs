using PatchRestore.Camera;
using PatchRestore.Deblurring.Finishing;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Solving;
using PatchRestore.Solving.Similarity;
using PatchRestore.Solving.Sparse;
using PatchRestore.Tiling;

namespace PatchRestore.Deblurring;

/// <summary>
/// Non-blind deconvolution. Minimises nu |y|_1 + |K x - b|^2 / 2 under three coupled partitions, optionally refines by similar
/// patches, and finishes. The blur acts on light or on the stored values, as the capture says.
/// </summary>
/// <param name="Kernel">K, the point spread function.</param>
/// <param name="Capture">What else is known of the photo.</param>
/// <param name="Finishes">Whether <see cref="LearnedFinish"/> follows the recovery.</param>
internal sealed record DeblurFilter(BlurKernel Kernel, Capture Capture, bool Finishes = false) : IFilter
{
    private const int ColourRounds = 4,
        LumaRounds = 10;

    /// <summary>
    /// Added to the finish's log odds: a kernel that holds for most of a photo likely holds where that is hard to see.
    /// </summary>
    public float Confidence { get; init; }

    /// <summary>Whether the kernel was estimated from the photo.</summary>
    public bool IsFound { get; init; }

    public float Gain => Capture.Gain;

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
        canvas.Amplify(Gain);
        return canvas;
    }

    public Planes Restore(Canvas canvas, PatchDictionary dictionary, bool refine, Job job)
    {
        if (!Finishes)
            return Recover(canvas, dictionary, refine, job);
        double finishShare = refine ? 0.05 : 0.3;
        Planes recovery = canvas.Colours.Blank();

        // The finish reuses the solver's memory.
        canvas.Briefly(() =>
        {
            foreach ((Matrix solved, Matrix kept) in Recover(canvas, dictionary, refine, job.Part(1 - finishShare)).Zip(recovery))
                kept.Paste(solved, 0, 0);
        });
        LearnedFinish.Apply(canvas, recovery, this, refine, job.Part(finishShare));
        return canvas.Colours;
    }

    /// <summary>All but the finish. Returns R, G and B, and leaves the canvas with its unknown pixels filled in.</summary>
    public Planes Recover(Canvas canvas, PatchDictionary dictionary, bool refine, Job job)
    {
        SmoothFill.Apply(canvas.Colours, canvas.Known, job);
        float weight = Weight(Capture.Noise) * (Finishes && !refine ? FinishShares.Prior(this, canvas.Colours) : 1);
        return Capture.Curve is { } curve
            ? new LightRecovery(this, curve, dictionary, weight, refine).Run(canvas, job)
            : RecoverStored(canvas, dictionary, weight, refine, job);
    }

    private Planes RecoverStored(Canvas canvas, PatchDictionary dictionary, float weight, bool refine, Job job)
    {
        Planes observed = canvas.Colours,
            image = observed.Clone().ToOpponent();
        var data = new BlurData(Kernel, observed, canvas.Known, Capture.Noise, job);
        var prior = new DictionaryPrior(
            dictionary.Tables,
            canvas.Corners(Partition.Spread),
            image,
            luma: new(weight, Threshold: 0.24f),
            chroma: new(5 * weight, Threshold: 0.08f)
        );

        // Chroma settles early, and then the luma goes on alone. What lies behind a clipped highlight takes longer to find, and
        // refining rewards a better start.
        int effort = refine || Highlights.AreIn(observed) ? 2 : 1;
        Job sparse = job.Part(refine ? 0.4 : 1);
        Solver.Run(prior, data, effort * ColourRounds, image, sparse.Part(0.7), goesOn: true);
        Solver.Run(prior, data, effort * LumaRounds, image.Length == 3 ? new[] { image.Luma } : image, sparse.Part(0.3));
        if (refine)
            Refinement.Run(data, Capture.Noise, passes: 2, image, canvas.Place, job.Part(0.6));
        return image.ToRgb();
    }
}
