using PatchRestore.Deblurring.Estimation;
using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Deblurring.Estimation.Softness;
using PatchRestore.Deblurring.Finish;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Tiling;

namespace PatchRestore.Deblurring;

/// <summary>
/// The stages of deblurring one photo. A kernel is given, measured as a softness, or searched for; the rest is the same for all.
/// </summary>
internal sealed class DeblurPipeline
{
    /// <summary>A rolling camera is calibrated on a square so small that one kernel holds for it.</summary>
    private const int EvenlyBlurredSide = 192;

    /// <summary>A given blur counts as the measured softness up to this many times its width.</summary>
    private const double MostOversize = 1.75;

    /// <summary>The sigma, in pixels, beyond which a blur is no softness.</summary>
    private const double MostSoftness = 3.5;

    /// <summary>A kernel that holds for less of a photo fits it badly.</summary>
    private const double PoorCoverage = 0.5;

    /// <summary>A kernel that holds for this much holds for all. Any stripes are then the scene's, such as bricks.</summary>
    private const double FullCoverage = 0.95;

    private readonly Memo memo;
    private readonly CroppedPhoto picture;
    private readonly Region selection,
        area;

    /// <summary>A print's border was added after the blur, so all stages see only the picture inside it.</summary>
    public DeblurPipeline(IImageSource photo, Region selection, DeblurCache? cache, Job job)
    {
        (memo, this.selection) = (cache?.Memo ?? new(), selection);
        picture = new(photo, memo.Keep(Memo.Always, () => Tuple.Create(PrintBorder.Inside(photo)), job.Silent).Item1);
        area = picture.InPart(selection);
    }

    /// <summary>For a selection that lies in the border, it is the whole picture's.</summary>
    public SoftnessFinding MeasureSoftness(Job job) =>
        memo.Keep(area, () => SoftnessEstimator.Run(picture, area.IsEmpty ? Region.Of(picture) : area, job.Silent), job.Silent);

    /// <summary>Null if the selection is too small or too plain.</summary>
    public BlurSearch? Search(ToneCurve? curve, Job job) => BlurSearch.In(picture, area, curve ?? ToneCurve.Srgb, job);

    public BlurFinding FindShake(BlurSearchOptions options, Job job) =>
        memo.Keep(
            (area, options.MaxSize, options.ToneCurve),
            () => ShakeDecision.Run(Search(options.ToneCurve, job), options.MaxSize, job),
            job
        );

    /// <summary>Undoes the mild blur that the selection is measured to have, exactly as if that kernel had been given.</summary>
    public IPlan UndoSoftness(DeblurOptions options, Job job)
    {
        SoftnessFinding softness = MeasureSoftness(job);
        return softness.Kernel is { } kernel
            ? Undo(kernel, null, options, job, softness.Notice) : new UnchangedPlan(softness.Notice);
    }

    /// <param name="kernel">The blur.</param>
    /// <param name="finding">The search that found it in this photo, or null if it was chosen.</param>
    /// <param name="options">The settings.</param>
    /// <param name="job">Where to run.</param>
    /// <param name="measurement">What to tell of a kernel that was measured.</param>
    public IPlan Undo(BlurKernel kernel, BlurFinding? finding, DeblurOptions options, Job job, string? measurement = null)
    {
        if (area.IsEmpty)
            return new UnchangedPlan("This part is a border round the picture, and has no blur to undo. Select the picture.");

        // The kernel: centred, and for a turning camera that of one part.
        CameraPath? path = finding?.Blur?.Path;
        Region part = path is null ? area : ContrastWindow.Of(picture, area, EvenlyBlurredSide, EvenlyBlurredSide, job);
        (kernel, (int, int) shift) = path is null ? KernelShape.Centred(kernel) : (path.KernelAt(part), (0, 0));

        // The light and the noise, and then how much of the photo all that holds for. A found kernel's error looks like a
        // misfit in a trial, so it is trusted all over: that is the result whose gain was estimated.
        Calibration.Outcome calibrated = Calibrate(kernel, part, finding?.Blur?.Origin, options, job);
        double? coverage = !options.Finish ? null : finding is null ? Try(calibrated, options, job).Coverage : 1;
        var filter = new DeblurFilter(calibrated.Deconvolution, coverage) { Shift = shift };
        if (finding is null && SurfaceOver(kernel, coverage, job) is { } surface)
            filter =
                filter with { Deconvolution = filter.Deconvolution with { Kernel = kernel }, Coverage = 1, Surface = surface };

        // The filter recovers, adapts and finishes each tile, and the plan blends that with the photo.
        IPlan tiles = path is null
            ? new FilterPlan(picture, area, filter, options, job)
            : new SpatiallyVaryingPlan(picture, area, path, filter, part, options, job);
        return new CroppedPlan(picture, tiles, [.. Notices(kernel, filter, finding, measurement)]);
    }

    private Calibration.Outcome Calibrate(BlurKernel kernel, Region part, KernelOrigin? origin, DeblurOptions options, Job job)
    {
        BlurredLight light = options.LinearLight ? BlurredLight.Linear : options.Light;
        var givens = new Givens(light, options.ToneCurve ?? ToneCurve.Srgb, options.Noise, options.Dictionary);
        PhotoMeasurements measured = memo.Keep(Memo.Always, () => PhotoMeasurements.Of(picture, job), job.Silent);
        var calibration = new Calibration(measured, givens, origin, job);
        return memo.Keep((kernel, part, origin, givens), () => calibration.Run(picture, part, kernel), job.Silent);
    }

    private Trial Try(Calibration.Outcome calibrated, DeblurOptions options, Job job) =>
        memo.Keep(
            calibrated,
            () => Trial.Of(picture, calibrated.Window, calibrated.Deconvolution, options.Dictionary, job.Silent),
            job.Silent
        );

    /// <summary>The surface of a photo that is soft all over, if it is striped or hides the blur from the finish.</summary>
    private PrintSurface? SurfaceOver(BlurKernel kernel, double? coverage, Job job)
    {
        double sigma = KernelShape.Axes(kernel).Long;
        if (coverage is null or >= FullCoverage || sigma > MostSoftness)
            return null;
        PrintSurface surface = memo.Keep(sigma, () => new PrintSurface(picture, sigma, job.Silent), job.Silent);
        bool isInTheWay = surface.IsPatterned || coverage < PoorCoverage;
        return isInTheWay && MeasureSoftness(job) is { IsThroughout: true } soft && sigma < MostOversize * soft.Sigma
            ? surface
            : null;
    }

    private IEnumerable<string> Notices(BlurKernel chosen, DeblurFilter filter, BlurFinding? finding, string? measurement)
    {
        if (finding?.Blur is { } found)
        {
            bool isPartial = filter.Coverage is not null && finding.Coverage < FullCoverage;
            yield return $"The blur is {found.Description}."
                + (isPartial ? " Parts that are sharp, or blurred in another way, stay as they were." : "");
        }
        else if (measurement is not null)
            yield return measurement;
        else
        {
            if (!filter.Deconvolution.Kernel.Equals(chosen))
                yield return "The photo's blur is smaller than the one given, or at another angle, so that was corrected.";
            if (filter.Coverage < PoorCoverage)
            {
                yield return "This blur fits only a part of the detail, and what it does not fit stays as it was. "
                    + "Try another size, have the softness measured, or turn the finish off.";
            }
        }
        if (filter.Surface is not null)
            yield return "Fine texture, such as the paper's, stays as it was.";
        if (area.Area < selection.Area)
            yield return "The border round the picture stays as it was.";
    }
}
