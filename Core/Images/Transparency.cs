namespace PatchRestore.Images;

internal static class Transparency
{
    private const int Block = 64;

    /// <summary>Whether a region is wholly transparent. The first pixel nearly always tells.</summary>
    public static bool IsClear(this IImageSource picture, Region region) =>
        IsClear(picture.Read(region with { Width = 1, Height = 1 }))
        && region.Split(Block).All(block => IsClear(picture.Read(block)));

    private static bool IsClear(Raster pixels) => pixels.HasAlpha && !pixels.Alpha.ContainsAnyExcept(0);
}
