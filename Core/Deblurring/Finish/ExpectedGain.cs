using PatchRestore.Deblurring.Estimation;
using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using PatchRestore.Networks;

namespace PatchRestore.Deblurring.Finish;

/// <summary>
/// Whether undoing a found blur will pay. The blur is tried on grey windows all over the photo, and a model weighs what came of
/// that with the search's evidence. Training/blur_gain.py fits it, with a miss and a harm each given its cost.
/// </summary>
/// <param name="Coverage">The share of the photo's detail that the blur holds for in the trial.</param>
/// <param name="Measurements">What the model is given.</param>
internal sealed record ExpectedGain(double Coverage, float[] Measurements)
{
    private const int Side = 192,
        MostAcross = 4,
        WideSpread = 3, // In pixels.
        WidestKernel = 29; // A wider one is tried on a shrunken photo, so that it stays small beside a window.

    /// <summary>Whether the expected gain exceeds the expected harm. The model gives the logarithm of their ratio.</summary>
    public bool Pays => DenseNetwork.Bundled("gain").Run(Measurements)[0] > 0;

    public static ExpectedGain Of(BlurCandidate blur, BlurSearch search, Job job)
    {
        (Trial[] trials, Capture capture) = Try(blur, search.Sample, job);
        Trial all = trials.Aggregate((sum, next) => sum + next);
        (double length, double width, _) = KernelShape.Axes(blur.Kernel);
        static double Ratio(double part, double whole) => (part + 1e-9) / (whole + 1e-9);
        double[] measurements =
        [
            // The trial.
            all.Coverage,
            Math.Sqrt(all.Coverage),
            Ratio(trials.Sum(trial => trial.Fitted.Sizes * trial.Coverage), all.Detail.Sizes),
            Ratio(all.Fitted.Squares, all.Detail.Squares),
            Math.Log(Ratio(all.Sharpened.Sizes, all.Detail.Sizes)),
            Math.Log(Ratio(all.Sharpened.Squares, all.Detail.Squares)),
            capture.Doubt,
            capture.Curve is null ? 0 : 1,

            // The photo.
            Math.Log(Ratio(all.Detail.Sizes, all.Detail.Pixels) + 0.002),
            Math.Log(search.Steepness),
            Math.Log(search.Isotropy + 0.01),

            // The evidence.
            Math.Asinh(blur.Evidence / BlurSearch.LeastEvidence),
            Math.Asinh(blur.SpectralEvidence / BlurSearch.LeastEvidence),
            Math.Asinh(blur.StreakEvidence / BlurSearch.LeastEvidence),

            // The kernel. The model would carry a trend in size far past the photos that it knows, so sizes are bounded.
            KernelShape.Core(blur.FreeForms[0]),
            blur.FreeForms.Max(KernelShape.Core),
            blur.FreeForms.Average(form => KernelShape.Likeness(form, blur.Kernel)),
            blur.Origin.IsFreeForm ? 1 : 0,
            Math.Log(Math.Min(length, WideSpread) + 0.5),
            Math.Log(Math.Min(width, WideSpread) + 0.5),
            Math.Max(0.2, blur.Kernel.Width / (2.0 * blur.MostReach + 1)),
        ];
        return new(all.Coverage, Array.ConvertAll(measurements, value => (float)value));
    }

    private static (Trial[], Capture) Try(BlurCandidate blur, BlurSample sample, Job job)
    {
        float scale = Math.Min(1, (float)WidestKernel / Math.Max(blur.Kernel.Width, blur.Kernel.Height));
        (Region area, int side) = (sample.Area, (int)(Side / scale));
        int Cuts(int length) => Math.Min(MostAcross, (length + side - 1) / side);
        (Raster Pixels, BlurKernel Kernel) Window(Region cell)
        {
            Region place = cell.Centre(side, side).Intersect(cell);
            BlurKernel kernel = blur.Path?.KernelAt(place, scale) ?? KernelShape.Shrink(blur.Kernel, scale);
            return (Raster.From(sample.View(place, scale, job.WithThreads(1)).Stored), kernel);
        }
        (Raster Pixels, BlurKernel Kernel)[] windows = job.Map(area.Split(Cuts(area.Width), Cuts(area.Height)), Window);

        (Raster richest, BlurKernel itsKernel) = windows.MaxBy(window => ContrastWindow.Contrast(window.Pixels));
        var givens = new Givens(BlurredLight.Auto, sample.Curve, Noise: null, PatchDictionary.Bundled);
        var calibration = new Calibration(PhotoMeasurements.Of(richest, job), givens, blur.Origin, job);
        Capture capture = calibration.Run(richest, Region.Of(richest), itsKernel).Deconvolution.Capture;
        Job each = job.Part(1.0 / windows.Length).SharedBy(windows.Length);
        Trial[] trials = job.Map(windows, window =>
            Trial.Of(window.Pixels, Region.Of(window.Pixels), new(window.Kernel, capture), givens.Dictionary, each)
        );
        return (trials, capture);
    }
}
