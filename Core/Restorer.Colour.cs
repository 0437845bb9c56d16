using PatchRestore.Colour;

namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>
    /// Undoes fading and its casts. A print in one tone keeps that tone, and only regains its contrast. A photo that has not
    /// faded stays as it is, and <see cref="Restoration.Assess"/> says so.
    /// </summary>
    /// <exception cref="RestoreException">A setting is out of range.</exception>
    public static Restoration RestoreColour(IImageSource photo, ColourOptions? options = null)
    {
        options ??= new();
        FilterOptions settings = options.AsFilterOptions();
        Check(photo, settings);
        return Plan(photo, settings, (area, job) => ColourPlan.Of(photo, area, options, job));
    }
}
