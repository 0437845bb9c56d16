using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// A blurred photo with true borders. Splitting off t = K x (Almeida and Figueiredo 2013) keeps the convolution periodic on a
/// padded canvas, and lets each blurred pixel have its own weight: 0 outside the frame and where the photo is transparent.
/// Each fit is one more step on t, so it reaches its minimum together with the solver, not before.
/// </summary>
internal sealed class StoredData : IDataTerm
{
    /// <summary>Beyond this many sigma, a pixel pulls no harder.</summary>
    private const float OutlierSigmas = 3;

    private readonly Reconciliation reconciliation;
    private readonly Planes blurred,
        proposals;
    private readonly BlurredPixelStep step;
    private readonly float penalty;

    /// <param name="kernel">K.</param>
    /// <param name="observed">b in R, G and B, smoothly continued where it has no weight.</param>
    /// <param name="weights">How much each pixel of b counts.</param>
    /// <param name="noise">The standard deviation of the noise in b.</param>
    /// <param name="job">Where the set-up runs.</param>
    public StoredData(BlurKernel kernel, Planes observed, Matrix weights, float noise, Job job)
    {
        var fft = new Fft(weights.Rows, weights.Columns, weights.Workspace);
        reconciliation = new(fft, kernel.Response(fft, job));
        penalty = 20 * noise;
        Matrix trust = weights.Clone();
        foreach (ref float weight in trust.All)
            weight /= weight + penalty;
        step = new BlurredPixelStep(observed.In(ColourSpace.Rgb), trust, Highlights.ClipLevel, OutlierSigmas * noise / penalty);

        blurred = observed.Clone().ToOpponent();
        proposals = blurred.Clone();
    }

    public void Fit(Matrix[] targets, float[] penalties, Matrix[] image, Job job)
    {
        job.ForBands(image[0], (first, rows) => step.Run(blurred, first, rows, proposals));
        for (int channel = 0; channel < image.Length; channel++)
        {
            float weight = penalty / penalties[channel];
            reconciliation.Run(targets[channel], proposals[channel], weight, image[channel], blurred[channel], job);
        }
    }
}
