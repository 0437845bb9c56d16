using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring;

/// <summary>What deblurring measures of a photo, whatever the kernel, the selection and the settings.</summary>
/// <param name="Picture">The part inside a print's border.</param>
/// <param name="Noise">Of that part, times the gain.</param>
/// <param name="Gain">What brings it to full range.</param>
internal sealed record PhotoMeasurements(Region Picture, NoiseModel Noise, float Gain)
{
    /// <summary>Only the level is needed, which a smaller sample gives.</summary>
    private const int Windows = 24;

    public static PhotoMeasurements Of(IImageSource photo, Region picture, Job job)
    {
        using WorkspacePool.Lease lease = WorkspacePool.Rent();
        var sample = new PhotoSample(new CroppedPhoto(photo, picture), job, Windows, lease.Workspace);
        return new(picture, NoiseMeasurement.OfFineLuma(sample, job), sample.Gain);
    }
}
