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
    public static Treatment? RepairJpeg(StageInput input, Job job)
    {
        if (QuantisationSearch.Run(input.Photo, input.Frame, job) is not { IsVisible: true } stored)
            return null;
        FilterOptions options = new JpegOptions { Strength = input.Amount, Threads = input.Options.Threads }.AsFilterOptions();
        return new(new FilterPlan(input.Photo, input.Frame, new JpegFilter(stored), options, job), "repaired JPEG blocks");
    }

    public static Treatment? MendMarks(StageInput input, Job job)
    {
        DustOptions options = input.Shared(new DustOptions
        {
            Sensitivity = input.Amount,
            Infrared = input.Options is { Infrared: { } whole, Area: { } area } ? new CroppedPhoto(whole, area) : input.Options.Infrared,
            Cache = input.Measured(() => new DustCache(), job.Silent),
        });
        long count = DustFinder.Run(input.Photo, options, job).Marks.Count;
        return count == 0
            ? null
            : new(
                new DustPlan(input.Photo, options, job.Silent),
                "mended cracks and specks"
            );
    }

    public static Treatment? ReduceGrain(StageInput input, Job job)
    {
        // Blotches of colour are no part of a print's look, so they are the first to go.
        DenoiseOptions options =
            input.Shared(new DenoiseOptions { BrightnessAmount = input.Amount, ColourAmount = Math.Min(100, 2 * input.Amount) });
        var filter = DenoiseFilter.For(input.Photo, options, job);
        return filter.IsNoiseVisible(contrast: 1)
            ? new(new FilterPlan(input.Photo, input.Frame, filter, options, job), "reduced grain")
            : null;
    }

    public static Treatment? Sharpen(StageInput input, Job job)
    {
        ToneCurve? curve = input.Options.ToneCurve;
        BlurFinding blur = input.Measured(() => BlurSearch.Run(input.Photo, input.Frame, new() { ToneCurve = curve }, job), job);
        if (blur.Kernel is not { } kernel)
            return null;
        DeblurOptions options = input.Shared(new DeblurOptions { Strength = input.Amount, ToneCurve = curve });
        return new(DeblurPlan.Of(input.Photo, input.Frame, kernel, blur, options, job.Silent), "sharpened");
    }
}
