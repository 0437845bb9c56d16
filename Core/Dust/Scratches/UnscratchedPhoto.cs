namespace PatchRestore.Dust.Scratches;

/// <summary>A photo with some scratches corrected inside a mask.</summary>
internal sealed class UnscratchedPhoto(IImageSource photo, TransportScratch[] scratches, Mask mask, float white) : IImageSource
{
    public int Width => photo.Width;

    public int Height => photo.Height;

    public Raster Read(Region region)
    {
        Raster pixels = photo.Read(region);
        foreach (TransportScratch scratch in scratches)
            scratch.Correct(pixels, region, mask, white);
        return pixels;
    }
}
