using PatchRestore.Jpeg;

namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>
    /// Removes the blocks, ringing and banding of JPEG compression, from the pixels alone. A picture that shows no block grid
    /// stays as it is, and <see cref="Restoration.Assess"/> says so.
    /// </summary>
    /// <exception cref="RestoreException">A setting is out of range.</exception>
    public static Restoration RepairJpeg(IImageSource photo, JpegOptions? options = null)
    {
        FilterOptions settings = (options ?? new()).AsFilterOptions();
        Check(photo, settings);
        return Plan(photo, settings, (area, job) => JpegFilter.Plan(photo, area, settings, job));
    }
}
