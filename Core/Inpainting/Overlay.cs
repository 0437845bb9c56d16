using PatchRestore.Execution;
using PatchRestore.Tiling;

namespace PatchRestore.Inpainting;

/// <summary>A picture with some parts replaced.</summary>
internal sealed class Overlay : IImageSource
{
    private readonly IImageSource below;
    private readonly List<(Region Place, Raster Pixels)> patches = [];

    /// <param name="below">The picture.</param>
    /// <param name="parts">Regions that do not overlap.</param>
    /// <param name="job">Where they are solved, in parallel.</param>
    /// <param name="solve">Gives a part's pixels, with the picture's channels.</param>
    public Overlay(IImageSource below, IReadOnlyList<Region> parts, Job job, Func<Region, Job, Raster> solve)
    {
        this.below = below;
        TilePipeline.Run(parts, solve, (part, pixels) => patches.Add((part, pixels)), job);
    }

    public int Width => below.Width;

    public int Height => below.Height;

    public Raster Read(Region region)
    {
        Raster pixels = below.Read(region);
        foreach ((Region place, Raster patch) in patches)
            pixels.Paste(region, patch, place);
        return pixels;
    }
}
