using PatchRestore.Colour;
using PatchRestore.Deblurring;
using PatchRestore.Denoising;
using PatchRestore.Dust;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Jpeg;
using PatchRestore.Tiling;

namespace PatchRestore.Restoring;

/// <summary>Asks each feature whether the photo needs it, and words what it will do. Null means that it does not.</summary>
internal static class Stages
{
    // Of the edges' steepness.
    private const double ClearlySharp = 0.27,
        MerelySoft = 0.2;

    public static Treatment? RepairJpeg(StageInput input, Job job)
    {
        if (JpegRepair.Find(input.Photo, input.Frame, job) is not { } repair || !repair.Compressions.Any(own => own.IsVisible))
            return null;
        FilterOptions options = new JpegOptions { Strength = input.Amount, Threads = input.Options.Threads }.AsFilterOptions();
        return new(repair.Plan(input.Photo, input.Frame, options, job), "repaired JPEG blocks");
    }

    /// <summary>The marks are looked for in the pixels as they were stored, since JPEG repair softens faint ones.</summary>
    public static Treatment? MendMarks(StageInput input, Job job)
    {
        IImageSource? infrared = input.Options.Infrared;
        DustOptions options = input.Shared(new DustOptions
        {
            Sensitivity = input.Amount,
            Infrared = infrared is not null && input.Options.Area is { } area ? new CroppedPhoto(infrared, area) : infrared,
            Cache = input.Options.Keep(input.Options.Area ?? input.Frame, () => new DustCache(), job.Silent),
        });
        DustFinding found = DustFinder.Run(input.Original, options, job);
        string deed = found.Count == 1 ? "mended 1 crack or speck" : $"mended {found.Count} cracks and specks";
        return found.Count == 0 ? null : new(new DustPlan(input.Photo, found, options, job.Silent), deed);
    }

    /// <summary>
    /// The noise is judged at the contrast that the photo will have. That holds even with the colour off, since a later stage
    /// must not redo an earlier one.
    /// </summary>
    public static Treatment? ReduceGrain(StageInput input, Job job) =>
        DenoiseFilter.IfNeeded(input.Photo, (float)input.Amount / 100, FadingOf(input, job).Contrast, job) is { } filter
            ? new(new FilterPlan(input.Photo, input.Frame, filter, input.Shared(new DenoiseOptions()), job), "reduced grain")
            : null;

    /// <summary>
    /// The search for a shake is slow, and too bold for a print that is merely soft. So it runs only on edges that are neither
    /// sharp nor explained by softness.
    /// </summary>
    public static Treatment? Sharpen(StageInput input, Job job)
    {
        ToneCurve? curve = input.Options.ToneCurve;
        DeblurOptions options = input.Shared(new DeblurOptions { Strength = input.Amount, ToneCurve = curve });
        var pipeline = new DeblurPipeline(input.Photo, input.Frame, input.Measured(() => new DeblurCache(), job.Silent), job);
        bool isSoft = pipeline.MeasureSoftness(job).IsThroughout;
        if (input.Measured(FindShake, job) is { Kernel: { } kernel } shake)
            return new(pipeline.Undo(kernel, shake, options, job.Silent), "undid blur");
        return isSoft ? new(pipeline.UndoSoftness(options, job.Silent), "sharpened") : null;

        BlurFinding FindShake()
        {
            if (pipeline.Search(curve, job) is { } search && search.Steepness < (isSoft ? MerelySoft : ClearlySharp))
                return ShakeDecision.Run(search, BlurSearchOptions.LargestSize, job);
            job.Advance(1);
            return new(BlurVerdict.Sharp);
        }
    }

    public static Treatment? RestoreColour(StageInput input, Job job)
    {
        Fading fading = FadingOf(input, job);
        var options = new ColourOptions { Strength = input.Amount, ToneCurve = input.Options.ToneCurve };
        string deed = fading.IsOneTone ? "restored contrast" : "restored colour";
        return fading.WhyLeftAlone is null ? new(new ColourPlan(input.Photo, input.Frame, fading, options), deed) : null;
    }

    private static Fading FadingOf(StageInput input, Job job) =>
        input.Measured(() => Fading.Of(input.Photo, input.Frame, input.Options.ToneCurve, job), job.Silent);
}
