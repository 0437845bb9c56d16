using System.Collections.Concurrent;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using PatchRestore.Tiling;

namespace PatchRestore.Deblurring;

/// <summary>
/// Undoes the shake of a turning camera. Each cell of a grid is deblurred with its own kernel, a little beyond its edges, and
/// fades into its neighbours there.
/// </summary>
internal sealed class SpatiallyVaryingPlan : IPlan
{
    private const int Overlap = 12,
        SmallestCell = 96,
        LargestCell = 384;
    private const float Drift = 0.75f; // How far the blur's spread may change across a cell, in pixels.

    private readonly Region area;
    private readonly CameraPath path;
    private readonly DeblurFilter filter;
    private readonly DeblurOptions options;
    private readonly IImageSource photo;

    // A piece is dropped once all the cells that it reaches into are done.
    private readonly ConcurrentDictionary<Region, Once<Raster>> pieces = new();
    private readonly ConcurrentDictionary<Region, bool> done = new();

    /// <param name="photo">The picture.</param>
    /// <param name="area">The part of it to change.</param>
    /// <param name="path">The blur.</param>
    /// <param name="filter">What to do, but for the kernel.</param>
    /// <param name="sample">Where the filter's own kernel holds. The atoms are relearned there.</param>
    /// <param name="options">The settings.</param>
    /// <param name="job">Where the work that all cells share runs.</param>
    public SpatiallyVaryingPlan(
        IImageSource photo,
        Region area,
        CameraPath path,
        DeblurFilter filter,
        Region sample,
        DeblurOptions options,
        Job job
    )
    {
        (this.photo, this.area, this.path, this.filter) = (photo, area, path, filter);
        Tiles = area.Split((int)Math.Clamp(Drift / path.Roll, SmallestCell, LargestCell));
        this.options = options with
        {
            Dictionary = new FilterPlan(photo, sample, filter, options, job).Dictionary,
            Adaptation = options.Adaptation & ~Adaptation.Dictionary,
        };
    }

    public IReadOnlyList<Region> Tiles { get; }

    public Raster Solve(Region tile, Job job)
    {
        Raster pixels = photo.Read(tile),
            original = photo.Read(tile);

        // Its own piece first: the others may be in the making on other threads.
        Piece(tile, job);
        foreach (Region cell in Around(tile))
            AddChange(cell, Piece(cell, job), tile, original, pixels);
        done[tile] = true;
        foreach (Region cell in Around(tile).Where(cell => Around(cell).All(done.ContainsKey)))
            pieces.TryRemove(cell, out _);
        job.Advance(1);
        return pixels;
    }

    private IEnumerable<Region> Around(Region cell) => Tiles.Where(other => !other.Intersect(cell.Grow(Overlap)).IsEmpty);

    private Region PlaceOf(Region cell) => cell.Grow(Overlap).Intersect(area);

    private Raster Piece(Region cell, Job job) =>
        pieces.GetOrAdd(cell, _ => new()).Get(() => Deblur(PlaceOf(cell), job.Silent), job.Cancellation);

    private Raster Deblur(Region place, Job job)
    {
        Deconvolution local = filter.Deconvolution with { Kernel = path.KernelAt(place) };
        var plan = new FilterPlan(photo, place, filter with { Deconvolution = local }, options, job);
        Raster piece = photo.Read(place);
        foreach (Region tile in plan.Tiles)
            piece.Paste(place, plan.Solve(tile, job), tile);
        return piece;
    }

    /// <summary>Adds the piece's share of the change, so that what no piece changes stays exact.</summary>
    private void AddChange(Region cell, Raster piece, Region tile, Raster original, Raster pixels)
    {
        Region place = PlaceOf(cell),
            shared = place.Intersect(tile);
        for (int channel = 0; channel < pixels.Channels; channel++)
        {
            ReadOnlySpan<float> after = piece.Plane(channel),
                before = original.Plane(channel);
            Span<float> sum = pixels.Plane(channel);
            for (int y = shared.Y; y < shared.Bottom; y++)
            {
                float down = Share(y, cell.Y, cell.Bottom, area.Y, area.Bottom);
                for (int x = shared.X, at = (y - tile.Y) * tile.Width + x - tile.X; x < shared.Right; x++, at++)
                {
                    float change = after[(y - place.Y) * place.Width + x - place.X] - before[at];
                    sum[at] += down * Share(x, cell.X, cell.Right, area.X, area.Right) * change;
                }
            }
        }
    }

    /// <summary>Along one axis: 1 inside a cell, and a ramp across each edge that it shares.</summary>
    private static float Share(int pixel, int start, int end, int first, int last)
    {
        float Past(int edge) => Math.Clamp((pixel + 0.5f - edge + Overlap) / (2 * Overlap), 0, 1);
        return (start == first ? 1 : Past(start)) - (end == last ? 0 : Past(end));
    }
}
