using System.Collections.Concurrent;

namespace PatchRestore.Tests;

/// <summary>Counts the pixels that are read. Without a picture, they are grey.</summary>
internal sealed class CountingPhoto(Raster picture, int width = 0, int height = 0) : IImageSource
{
    public ConcurrentQueue<Region> Regions { get; } = new();

    public long Pixels => Regions.Sum(region => region.Area);

    public Action AfterRead { get; set; }

    public int Width => picture?.Width ?? width;

    public int Height => picture?.Height ?? height;

    public Raster Read(Region region)
    {
        Regions.Enqueue(region);
        AfterRead?.Invoke();
        return picture?.Read(region) ?? Pictures.Flat(region.Width, region.Height, 0.5f);
    }
}
