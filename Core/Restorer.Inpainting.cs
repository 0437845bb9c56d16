using PatchRestore.Inpainting;

namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>
    /// Fills the marked pixels. All others stay exactly as they are, and what lies under the mask has no influence.
    /// </summary>
    /// <exception cref="RestoreException">
    /// The mask does not fit the picture or marks all of it, or the source lies outside it or is too small. Reading throws if a
    /// hole's own source is too small.
    /// </exception>
    public static Restoration Inpaint(IImageSource photo, Mask mask, InpaintOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(mask);
        InpaintOptions settings = Checked(photo, options);
        CheckFit("mask", mask.Frame, photo);
        Raster.ThrowIfNotFinite(photo, "image", unread: mask);
        if (mask.Count == mask.Frame.Area)
            throw new RestoreException("The mask covers the whole image, which leaves nothing to fill it from.");
        if (settings.SourcePoint is (int x, int y) && ((uint)x >= photo.Width || (uint)y >= photo.Height))
            throw new RestoreException($"The point to take from, {x},{y}, lies outside the {photo.Width}x{photo.Height} image.");
        if (settings.Source is { } source)
        {
            CheckFit("source", source.Frame, photo);
            SourceChoice.Check(source, mask);
        }
        return new Restoration(photo, settings.Threads, preparationShare: 0, job => new InpaintPlan(photo, mask, settings, job));
    }
}
