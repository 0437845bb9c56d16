using PatchRestore.Execution;
using PatchRestore.WholeImage;

namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>Recovers a whole grey image from any linear measurements of it, by Algorithms 1 and 2 of the paper.</summary>
    /// <param name="measure">A.</param>
    /// <param name="measurements">b: A times the image, plus noise.</param>
    /// <param name="options">The model, and how to solve it.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The image, not clipped to any range.</returns>
    /// <exception cref="RestoreException">A setting is out of range, or the measurements do not fit the operator.</exception>
    public static Raster Recover(
        ILinearOperator measure,
        ReadOnlySpan<float> measurements,
        RecoveryOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(measure);
        ArgumentNullException.ThrowIfNull(options);
        Limits.CheckImage(measure.Width, measure.Height);
        options.Check();
        if (measurements.Length != measure.MeasurementCount)
            throw new RestoreException(
                $"The operator takes {measure.MeasurementCount} measurements, but there are {measurements.Length}."
            );
        for (int index = 0; index < measurements.Length; index++)
            if (!float.IsFinite(measurements[index]))
                throw new RestoreException($"The measurements hold NaN or infinity, at index {index}.");
        return new WholeImageRecovery(new OperatorData(measure, measurements), options).Run(
            new Job(options.Threads, progress, cancellation)
        );
    }
}
