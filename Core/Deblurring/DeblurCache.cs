using PatchRestore.Deblurring;
using PatchRestore.Deblurring.Softness;
using PatchRestore.Execution;

namespace PatchRestore;

/// <summary>
/// Keeps what deblurring has measured of one photo, so that a preview does not measure it again when only a setting has changed.
/// It changes no pixel. The photo must stay the same for as long as the cache is used.
/// </summary>
public sealed class DeblurCache
{
    private readonly Once<Tuple<Region>> picture = new();
    private readonly Once<PhotoMeasurements> measurements = new();
    private readonly Latest<SoftnessFinding> softness = new();
    private readonly Latest<PrintSurface> surface = new();
    private volatile Tuple<object, Calibration.Outcome>? last;

    /// <summary>The part inside a print's border.</summary>
    internal Region Picture(IImageSource photo, Job job) =>
        picture.Get(() => new(PrintBorder.Inside(photo)), job.Cancellation).Item1;

    internal PhotoMeasurements Measure(IImageSource photo, Job job) =>
        measurements.Get(() => PhotoMeasurements.Of(photo, Picture(photo, job), job), job.Cancellation);

    /// <summary>Of what lies inside the border. For an area with nothing there, it is the whole picture's.</summary>
    internal SoftnessFinding MeasureSoftness(IImageSource photo, Region area, Job job)
    {
        var inside = new CroppedPhoto(photo, Picture(photo, job));
        Region part = inside.InPart(area) is { IsEmpty: false } shared ? shared : Region.Of(inside);
        return softness.For(part, () => SoftnessEstimator.Run(inside, part, job.Silent), job.Silent);
    }

    internal PrintSurface MeasureSurface(IImageSource photo, double sigma, Job job) =>
        surface.For(sigma, () => new(new CroppedPhoto(photo, Picture(photo, job)), sigma, job.Silent), job.Silent);

    /// <summary>The last outcome, if it had an equal key, or else a new one.</summary>
    internal Calibration.Outcome Calibrate(object key, Func<Calibration.Outcome> calibrate) =>
        (last is { } kept && kept.Item1.Equals(key) ? kept : last = new(key, calibrate())).Item2;
}
