namespace PatchRestore.Images;

/// <summary>A part of a photo, as a photo of its own.</summary>
internal sealed class CroppedPhoto(IImageSource photo, Region part) : IImageSource
{
    public int Width => part.Width;

    public int Height => part.Height;

    public Raster Read(Region region) => photo.Read(InPhoto(region));

    public Region InPhoto(Region region) => region with { X = region.X + part.X, Y = region.Y + part.Y };

    /// <summary>What lies here of a region of the photo. It may be empty.</summary>
    public Region InPart(Region region) => region.Intersect(part).Within(part);
}
