namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>
    /// Runs what a photo needs, in this order: JPEG repair, cracks and dust, noise, shake or softness, and colour. A photo that
    /// needs none of them stays exactly as it is.
    /// </summary>
    /// <exception cref="RestoreException">A setting is out of range, or the infrared channel does not fit.</exception>
    public static PhotoRestoration RestorePhoto(IImageSource photo, PhotoOptions? options = null)
    {
        PhotoOptions settings = Checked(photo, options);
        settings.Area?.ThrowIfOutside(photo);
        if (settings.Infrared is { } infrared)
            CheckFit("infrared channel", Region.Of(infrared), photo);
        return new(photo, settings);
    }
}
