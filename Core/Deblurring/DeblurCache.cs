using PatchRestore.Deblurring;
using PatchRestore.Execution;

namespace PatchRestore;

/// <summary>
/// Keeps what deblurring has measured of one photo, so that a preview does not measure it again when only a setting has changed.
/// It changes no pixel. The photo must stay the same for as long as the cache is used.
/// </summary>
public sealed class DeblurCache
{
    private readonly Once<PhotoMeasurements> measurements = new();
    private volatile Tuple<object, Calibration.Outcome>? last;

    internal PhotoMeasurements Measure(IImageSource photo, Job job) =>
        measurements.Get(() => PhotoMeasurements.Of(photo, PrintBorder.Inside(photo), job), job.Cancellation);

    /// <summary>The last outcome, if it had an equal key, or else a new one.</summary>
    internal Calibration.Outcome Calibrate(object key, Func<Calibration.Outcome> calibrate) =>
        (last is { } kept && kept.Item1.Equals(key) ? kept : last = new(key, calibrate())).Item2;
}
