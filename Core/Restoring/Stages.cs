using PatchRestore.Colour;
using PatchRestore.Deblurring;
using PatchRestore.Deblurring.Search;
using PatchRestore.Denoising;
using PatchRestore.Dust;
using PatchRestore.Execution;
using PatchRestore.Jpeg;
using PatchRestore.Tiling;

namespace PatchRestore.Restoring;

/// <summary>Asks each feature whether the photo needs it, and words what it will do. Null means that it does not.</summary>
internal static class Stages
{
    /// <summary>The sigma, in pixels, from which a blur may be a shake.</summary>
    private const double WideBlur = 1.3;

    public static Treatment? RepairJpeg(StageInput input, Job job)
    {
        if (QuantisationSearch.Run(input.Photo, input.Frame, job) is not { IsVisible: true } stored)
            return null;
        FilterOptions options = new JpegOptions { Strength = input.Amount, Threads = input.Options.Threads }.AsFilterOptions();
        return new(new FilterPlan(input.Photo, input.Frame, new JpegFilter(stored), options, job), "repaired JPEG blocks");
    }

    public static Treatment? MendMarks(StageInput input, Job job)
    {
        IImageSource? infrared = input.Options.Infrared;
        DustOptions options = input.Shared(new DustOptions
        {
            Sensitivity = input.Amount,
            Infrared = infrared is not null && input.Options.Area is { } area ? new CroppedPhoto(infrared, area) : infrared,
            Cache = input.Measured(() => new DustCache(), job.Silent),
        });
        int count = DustFinder.Run(input.Photo, options, job).Count;
        string deed = count == 1 ? "mended 1 crack or speck" : $"mended {count} cracks and specks";
        return count == 0 ? null : new(new DustPlan(input.Photo, options, job.Silent), deed);
    }

    /// <summary>
    /// The noise is judged at the contrast that the photo will have. That holds even with the colour off, since a later stage must
    /// not redo an earlier one.
    /// </summary>
    public static Treatment? ReduceGrain(StageInput input, Job job)
    {
        // Blotches of colour are no part of a print's look, so they are the first to go.
        DenoiseOptions options =
            input.Shared(new DenoiseOptions { BrightnessAmount = input.Amount, ColourAmount = Math.Min(100, 2 * input.Amount) });
        var filter = DenoiseFilter.For(input.Photo, options, job);
        return filter.IsNoiseVisible(FadingOf(input, job).Contrast)
            ? new(new FilterPlan(input.Photo, input.Frame, filter, options, job), "reduced grain")
            : null;
    }

    /// <summary>The search for a shake is slow, so it runs only where the quick measure of softness has found a wide blur.</summary>
    public static Treatment? Sharpen(StageInput input, Job job)
    {
        (IImageSource photo, Region frame, ToneCurve? curve) = (input.Photo, input.Frame, input.Options.ToneCurve);
        DeblurCache cache = input.Measured(() => new DeblurCache(), job.Silent);
        DeblurOptions options = input.Shared(new DeblurOptions { Strength = input.Amount, ToneCurve = curve, Cache = cache });
        SoftnessFinding softness = cache.MeasureSoftness(photo, frame, job);
        BlurFinding? shake = softness.Sigma >= WideBlur ? input.Measured(Search, job) : null;
        if (shake is null)
            job.Advance(1);
        if (shake?.Kernel is { } kernel)
            return new(DeblurPlan.Of(photo, frame, kernel, shake, options, job.Silent), "undid blur");
        return softness.IsThroughout ? new(DeblurPlan.OfSoftness(photo, frame, options, job.Silent), "sharpened") : null;

        BlurFinding Search()
        {
            var picture = new CroppedPhoto(photo, cache.Picture(photo, job));
            return BlurSearch.Run(picture, Region.Of(picture), new() { ToneCurve = curve }, job);
        }
    }

    public static Treatment? RestoreColour(StageInput input, Job job)
    {
        Fading fading = FadingOf(input, job);
        var options = new ColourOptions { Strength = input.Amount, ToneCurve = input.Options.ToneCurve };
        return fading.WhyLeftAlone is null
            ? new(new ColourPlan(input.Photo, input.Frame, fading, options), fading.IsOneTone ? "restored contrast" : "restored colour")
            : null;
    }

    private static Fading FadingOf(StageInput input, Job job) =>
        input.Measured(() => Fading.Of(input.Photo, input.Frame, input.Options.ToneCurve, job), job.Silent);
}
