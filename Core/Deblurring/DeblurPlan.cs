using PatchRestore.Deblurring.Finishing;
using PatchRestore.Deblurring.Search;
using PatchRestore.Execution;
using PatchRestore.Tiling;

namespace PatchRestore.Deblurring;

/// <summary>Measures the photo, calibrates the filter, and runs it on the picture inside any border.</summary>
internal sealed class DeblurPlan : IPlan
{
    /// <summary>A rolling camera is calibrated on a square so small that one kernel holds for it.</summary>
    private const int EvenlyBlurredSide = 192;

    /// <summary>A given blur counts as the measured one up to this many times its width.</summary>
    private const double MostOversize = 1.75;

    private readonly CroppedPhoto picture;
    private readonly IPlan inside;

    private DeblurPlan(CroppedPhoto picture, IPlan inside, string[] notices) =>
        (this.picture, this.inside, Tiles, Notices) = (picture, inside, [.. inside.Tiles.Select(picture.InPhoto)], notices);

    public IReadOnlyList<Region> Tiles { get; }

    public IReadOnlyList<string> Notices { get; }

    /// <summary>Undoes the mild blur that the selection is measured to have, exactly as if that kernel had been given.</summary>
    public static IPlan OfSoftness(IImageSource photo, Region selection, DeblurOptions options, Job job)
    {
        DeblurCache cache = options.Cache ?? new();
        SoftnessFinding softness = cache.MeasureSoftness(photo, selection, job);
        return softness.Kernel is { } kernel
            ? Of(photo, selection, kernel, finding: null, options with { Cache = cache }, job, softness.Notice)
            : new UnchangedPlan(softness.Notice);
    }

    /// <param name="photo">The picture.</param>
    /// <param name="selection">The part of it to change.</param>
    /// <param name="kernel">The blur.</param>
    /// <param name="finding">The search that found it in this photo, or null if it was chosen.</param>
    /// <param name="options">The settings.</param>
    /// <param name="job">Where to run.</param>
    /// <param name="measurement">What to tell of a kernel that was measured, and not chosen.</param>
    public static IPlan Of(
        IImageSource photo,
        Region selection,
        BlurKernel kernel,
        BlurFinding? finding,
        DeblurOptions options,
        Job job,
        string? measurement = null
    )
    {
        DeblurCache cache = options.Cache ?? new();
        PhotoMeasurements measured = cache.Measure(photo, job);
        var picture = new CroppedPhoto(photo, measured.Picture);
        Region area = picture.InPart(selection);
        if (area.IsEmpty)
            return new UnchangedPlan("This part is a border round the picture, and has no blur to undo. Select the picture.");

        CameraPath? path = finding?.Path;
        Region part = path is null ? area : ContrastWindow.Of(picture, area, EvenlyBlurredSide, EvenlyBlurredSide, job);
        kernel = path?.KernelAt(part) ?? kernel;
        Calibration.Outcome outcome = cache.Calibrate(
            (part, kernel, finding, options with { Strength = 0, Adaptation = Adaptation.None }),
            () => new Calibration(measured, options, finding?.Estimation, job).Run(picture, part, kernel)
        );

        // A blur that seems not to fit, though the photo has it all over, lies under something sharp.
        PrintSurface? surface = null;
        if (
            outcome.Coverage < BlurSearch.LeastCoverage
            && cache.MeasureSoftness(photo, selection, job) is { IsThroughout: true } softness
            && KernelShape.Axes(kernel).Long < MostOversize * softness.Sigma
        )
        {
            surface = cache.MeasureSurface(photo, softness.Sigma, job);
            outcome = new(outcome.Filter with { Kernel = kernel }, Coverage: 1);
        }
        DeblurFilter filter =
            outcome.Filter with { Confidence = Coverage.Confidence(finding?.Coverage ?? outcome.Coverage ?? 0) };
        IPlan inside =
            path is not null ? new SpatiallyVaryingPlan(picture, area, path, filter, part, options, job)
            : surface is not null ? new FilterPlan(picture, area, new UnderSurfaceFilter(filter, surface), options, job)
            : new FilterPlan(picture, area, filter, options, job);
        List<string> notices =
            finding is not null ? [Explain(finding, options.Finish)]
            : measurement is not null ? [measurement]
            : [.. Doubts(kernel, outcome)];
        if (surface is not null)
            notices.Add("Fine texture, such as the paper's, stays as it was.");
        if (area.Area < selection.Area)
            notices.Add("The border round the picture stays as it was.");
        return new DeblurPlan(picture, inside, [.. notices]);
    }

    public Raster Solve(Region tile, Job job) => inside.Solve(picture.InPart(tile), job);

    private static string Explain(BlurFinding finding, bool finishes) =>
        $"The blur is {finding.Description}."
        + (finishes && finding.Coverage < 0.95 ? " Parts that are sharp, or blurred in another way, stay as they were." : "");

    private static IEnumerable<string> Doubts(BlurKernel chosen, Calibration.Outcome outcome)
    {
        if (!outcome.Filter.Kernel.Equals(chosen))
            yield return "The photo's blur is smaller than the one given, or at another angle, so that was corrected.";
        if (outcome.Coverage < BlurSearch.LeastCoverage)
        {
            yield return "This blur fits only a part of the detail, and what it does not fit stays as it was. "
                + "Try another size, have the softness measured, or turn the finish off.";
        }
    }
}
