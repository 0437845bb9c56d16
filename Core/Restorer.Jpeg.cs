using PatchRestore.Jpeg;
using PatchRestore.Tiling;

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
        return Plan(photo, settings, (area, job) =>
            JpegRepair.Find(photo, area, job)?.Plan(photo, area, settings, job)
            ?? new UnchangedPlan(
                "No JPEG blocks were found, so the picture is unchanged. It never was a JPEG, has nearly the highest quality, or "
                    + "was reduced or edited since. Repair the original file first, or try reducing the noise."
            )
        );
    }
}
