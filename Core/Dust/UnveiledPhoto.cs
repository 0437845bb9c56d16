namespace PatchRestore.Dust;

/// <summary>A photo with some translucent marks corrected inside a mask.</summary>
internal sealed class UnveiledPhoto(IImageSource photo, IVeil[] veils, Mask mask, float white) : IImageSource
{
    public int Width => photo.Width;

    public int Height => photo.Height;

    public Raster Read(Region region)
    {
        Raster pixels = photo.Read(region);
        foreach (IVeil veil in veils)
            veil.Correct(pixels, region, mask, white);
        return pixels;
    }
}
