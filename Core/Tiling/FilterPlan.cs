using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Solving;

namespace PatchRestore.Tiling;

/// <summary>Runs a filter on a fixed grid of overlapping tiles, all with the same noise level and dictionary.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class FilterPlan : IPlan
{
    /// <summary>Bounds the memory however many cores, or threads of a host, ask for tiles at once.</summary>
    private const int MostPixelsInFlight = 1_000_000;

    private readonly IImageSource photo;
    private readonly IFilter filter;
    private readonly FilterOptions options;
    private readonly PatchDictionary dictionary;
    private readonly SemaphoreSlim slots;
    private readonly int leastThreads;

    /// <param name="photo">The picture.</param>
    /// <param name="area">The part of it to change.</param>
    /// <param name="filter">What to do.</param>
    /// <param name="options">The settings.</param>
    /// <param name="job">Where the dictionary is relearned.</param>
    /// <param name="longestCanvas">The side beyond which a tile with its margins is split.</param>
    public FilterPlan(IImageSource photo, Region area, IFilter filter, FilterOptions options, Job job, int longestCanvas = 512)
    {
        (this.photo, this.filter, this.options, dictionary) = (photo, filter, options, options.Dictionary);
        Tiles =
            options.Strength == 0
                ? []
                : area.Split(
                    Cuts(area.Width, filter.Margin.X, filter.Rim.X, longestCanvas),
                    Cuts(area.Height, filter.Margin.Y, filter.Rim.Y, longestCanvas)
                );
        int atOnce = Tiles.Count == 0 ? 1 : Math.Max(2, (int)(MostPixelsInFlight / Tiles[0].Area));
        (slots, leastThreads) = (new SemaphoreSlim(atOnce), job.SharedBy(atOnce).Threads);
        if (options.Adaptation.HasFlag(Adaptation.Dictionary) && Tiles.Count > 0)
            dictionary = Relearn(filter.SuitsWholePhoto ? Region.Of(photo) : area, job);
    }

    public IReadOnlyList<Region> Tiles { get; }

    public IReadOnlyList<string> Notices => filter.Notices;

    /// <summary>The atoms that all tiles use, relearned if that was asked for.</summary>
    public PatchDictionary Dictionary => dictionary;

    public Raster Solve(Region tile, Job job)
    {
        slots.Wait(job.Cancellation);
        try
        {
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            Canvas canvas = CanvasFor(tile, wantsAll: false, lease.Workspace);
            bool refine = options.Adaptation.HasFlag(Adaptation.SimilarPatches);
            job = job.WithThreads(Math.Max(job.Threads, leastThreads));
            Planes restored = filter.Restore(canvas, dictionary, refine, job).ToRgb();
            Raster pixels = canvas.Original.Read(tile.Within(canvas.Seen));
            for (int channel = 0; channel < restored.Length; channel++)
                Mix(canvas.Cut(restored[channel], tile), pixels.Alpha, pixels.Plane(channel));
            return pixels;
        }
        finally
        {
            slots.Release();
        }
    }

    public Region? SeenBy(Region tile) => Around(tile).Seen;

    /// <summary>The number of tiles along one axis that gives the least canvas in all.</summary>
    private static int Cuts(int length, int margin, int rim, int longestCanvas)
    {
        int overhead = 2 * (margin + rim),
            longest = StripFft.FastLength(Math.Max(longestCanvas, 3 * overhead));
        if (length + 2 * rim <= longest)
            return 1;
        int fewest = (length + longest - overhead - 1) / (longest - overhead);
        return Enumerable.Range(fewest, 3).MinBy(cuts => cuts * StripFft.FastLength((length + cuts - 1) / cuts + overhead));
    }

    [MethodImpl(Compile.Hot)]
    private void Mix(Matrix restored, ReadOnlySpan<float> alpha, Span<float> plane)
    {
        (float strength, float loss) = ((float)options.Strength / 100, 1 / filter.Gain);
        for (int y = 0, at = 0; y < restored.Rows; y++)
        {
            foreach (float value in restored.Row(y))
            {
                if (alpha.IsEmpty || alpha[at] > 0)
                    plane[at] += strength * (Math.Clamp(loss * value, 0, 1) - plane[at]);
                at++;
            }
        }
    }

    private Canvas CanvasFor(Region tile, bool wantsAll, Workspace? workspace = null)
    {
        (Region place, Region seen) = Around(tile);
        var canvas = new Canvas(photo, place, seen, hole: null, workspace) { Wanted = wantsAll ? seen : tile };
        canvas.Amplify(filter.Gain);
        return canvas;
    }

    /// <summary>Where a tile's canvas lies, and the part of that which is read.</summary>
    private (Region Place, Region Seen) Around(Region tile)
    {
        (int left, int seenWidth, int width) = Span(tile.X, tile.Right, photo.Width, filter.Margin.X, filter.Rim.X);
        (int top, int seenHeight, int height) = Span(tile.Y, tile.Bottom, photo.Height, filter.Margin.Y, filter.Rim.Y);
        return (new(left - filter.Rim.X, top - filter.Rim.Y, width, height), new(left, top, seenWidth, seenHeight));

        // Rounding the canvas up to a fast length leaves room for a wider margin.
        static (int Start, int Seen, int Canvas) Span(int start, int end, int frame, int margin, int rim)
        {
            (start, end) = (Math.Max(0, start - margin), Math.Min(frame, end + margin));
            int length = StripFft.FastLength(end - start + 2 * rim),
                seen = Math.Min(frame, length - 2 * rim);
            return (Math.Clamp((start + end - seen + 1) / 2, 0, frame - seen), seen, length);
        }
    }

    /// <summary>
    /// Learns from a few restored samples of the area. A restored picture lacks the finest detail, and atoms that learn from it
    /// forget that detail, so the samples are always refined and the atoms held near where they are.
    /// </summary>
    private PatchDictionary Relearn(Region area, Job job)
    {
        const int Side = 96,
            Across = 2,
            Patches = 2048; // Enough to adapt atoms that are already good.
        Region[] cells = area.Split(Math.Clamp(area.Width / Side, 1, Across), Math.Clamp(area.Height / Side, 1, Across));
        Job each = job.Part(0.5 / cells.Length).SharedBy(cells.Length);
        Matrix[] lumas = job.Map(cells, cell =>
        {
            Region sample = cell.Centre(Side, Side).Intersect(cell);
            Canvas canvas = CanvasFor(sample, wantsAll: true);
            return canvas.Cut(filter.Restore(canvas, dictionary, refine: true, each).ToOpponent().Luma, canvas.Seen);
        });

        return dictionary.Relearn(lumas, Patches, iterations: 40, anchor: 8, job.Part(0.5));
    }
}
