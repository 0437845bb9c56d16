using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Tiling;

namespace PatchRestore.Inpainting;

/// <summary>
/// Makes each separate hole a tile of the pipeline, solved when it is read. Colour and opacity are filled apart. Transparent
/// pixels are no source of colour, but they are a source of opacity: an erased hole comes out opaque where its surroundings are,
/// the edge of a cut-out carries on through it, and lettering on a clear ground becomes clear.
/// </summary>
internal sealed class InpaintPlan : IPlan
{
    /// <summary>The pixels this near to a tile tell how opaque its surroundings are.</summary>
    private const int OpacityReach = 8;

    /// <summary>Of the time for a tile whose opacity varies.</summary>
    private const double OpacityShare = 0.2;

    private readonly IImageSource photo;
    private readonly Mask mask;
    private readonly InpaintOptions options;
    private readonly HoleFilling filling;

    public InpaintPlan(IImageSource photo, Mask mask, InpaintOptions options, Job job)
    {
        var layout = new HoleLayout(mask, job.Cancellation);
        (this.photo, this.mask, this.options, filling, Tiles) =
            (photo, mask, options, new(layout, new(mask, options)), layout.Tiles);
        if (Tiles.Count > 0 && Tiles.All(tile => photo.IsClear(Around(tile))))
            throw new RestoreException(
                "The part to fill is transparent, and so is everything around it, which leaves nothing to fill it from."
            );
        job.Advance(1);
    }

    public IReadOnlyList<Region> Tiles { get; }

    public Raster Solve(Region tile, Job job)
    {
        (float least, float most) = OpacityAround(tile);
        if (most == 0)
        {
            job.Advance(1);
            Raster pixels = photo.Read(tile);
            pixels.Paste(tile, pixels.Blank(tile), mask);
            return pixels;
        }
        if (least == 1)
            return filling.Fill(photo, tile, options, job);

        Raster colours = filling.Fill(photo, tile, options, job.Part(1 - OpacityShare));
        InpaintOptions plain = options with { Adaptation = Adaptation.None, Grain = 0 };
        filling.Fill(new AlphaChannel(photo), tile, plain, job.Part(OpacityShare)).Plane(0).CopyTo(colours.Alpha);
        return colours;
    }

    private Region Around(Region tile) => tile.Grow(OpacityReach).Intersect(mask.Frame);

    /// <summary>The range of opacities among the unmarked pixels in and around a tile.</summary>
    private (float Least, float Most) OpacityAround(Region tile)
    {
        if (!photo.Read(tile with { Width = 1, Height = 1 }).HasAlpha)
            return (1, 1);
        (float least, float most) = (float.MaxValue, float.MinValue);
        foreach (Region block in Around(tile).Split(HoleLayout.LongestPart))
        {
            ReadOnlySpan<float> alpha = photo.Read(block).Alpha;
            for (int y = block.Y, at = 0; y < block.Bottom; y++)
                for (int x = block.X; x < block.Right; x++, at++)
                    if (!mask[x, y])
                        (least, most) = (Math.Min(least, alpha[at]), Math.Max(most, alpha[at]));
        }
        return (least, most);
    }
}
