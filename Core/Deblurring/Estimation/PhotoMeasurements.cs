using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Estimation;

/// <summary>What deblurring measures of a photo, whatever the kernel, the selection and the settings.</summary>
/// <param name="Noise">Times the gain.</param>
/// <param name="Gain">What brings it to full range.</param>
internal sealed record PhotoMeasurements(NoiseModel Noise, float Gain)
{
    /// <summary>Only the level is needed, which a smaller sample gives.</summary>
    private const int Windows = 24;

    public static PhotoMeasurements Of(IImageSource photo, Job job)
    {
        using WorkspacePool.Lease lease = WorkspacePool.Rent();
        var sample = new PhotoSample(photo, job, Windows, lease.Workspace);
        return new(NoiseMeasurement.OfFineLuma(sample, job), sample.Gain);
    }
}
