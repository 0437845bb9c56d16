namespace PatchRestore.Inpainting;

/// <summary>A picture's opacity, as a grey picture.</summary>
internal sealed class AlphaChannel(IImageSource picture) : IImageSource
{
    public int Width => picture.Width;

    public int Height => picture.Height;

    public Raster Read(Region region)
    {
        var grey = new Raster(region.Width, region.Height, 1);
        picture.Read(region).Alpha.CopyTo(grey.Plane(0));
        return grey;
    }
}
