using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Tiling;
using static System.FormattableString;

namespace PatchRestore.Jpeg;

/// <summary>
/// Repairs an enlarged JPEG at its former size, and enlarges only the change, so that nothing is resampled twice.
/// </summary>
internal sealed class EnlargedJpegPlan(
    IImageSource photo,
    Region area,
    ReducedPhoto reduced,
    JpegFilter filter,
    FilterOptions options
) : IPlan
{
    private const int LongestTile = 768;

    public IReadOnlyList<Region> Tiles { get; } = options.Strength == 0 ? [] : area.Split(LongestTile);

    public IReadOnlyList<string> Notices => [.. filter.Notices, Invariant($"It was then enlarged {reduced.Factor:0.##} times.")];

    public Raster Solve(Region tile, Job job)
    {
        Region place = reduced.Under(tile);
        (Raster pixels, Raster before, Raster after) = (photo.Read(tile), reduced.Read(place), reduced.Read(place));
        var plan = new FilterPlan(reduced, place, filter, options, job);
        foreach (Region part in plan.Tiles)
            after.Paste(place, plan.Solve(part, job.Part(1.0 / plan.Tiles.Count)), part);
        for (int channel = 0; channel < pixels.Channels; channel++)
        {
            var change = Matrix.From(after.Plane(channel), place.Height, place.Width);
            Vectors.AddScaled(-1, Matrix.From(before.Plane(channel), place.Height, place.Width).All, change.All);
            change = reduced.Enlarge(change, place, tile);
            Span<float> plane = pixels.Plane(channel);
            for (int at = 0; at < plane.Length; at++)
                if (!pixels.HasAlpha || pixels.Alpha[at] > 0)
                    plane[at] = Math.Clamp(plane[at] + change[at / tile.Width, at % tile.Width], 0, 1);
        }
        return pixels;
    }
}
