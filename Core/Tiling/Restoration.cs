using System.Collections.Concurrent;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Tiling;

namespace PatchRestore;

/// <summary>
/// A restored picture, solved as it is read. Several threads may read at once; the pixels do not depend on their order.
/// A cancelled read loses only the tiles that it had not finished.
/// </summary>
public sealed class Restoration
{
    private readonly IImageSource photo;
    private readonly int threads;
    private readonly double preparationShare;
    private readonly Func<Job, IPlan> prepare;
    private readonly Once<IPlan> plan = new();
    private readonly ConcurrentDictionary<Region, Once<Raster>> kept = new();

    internal Restoration(IImageSource photo, int threads, double preparationShare, Func<Job, IPlan> prepare) =>
        (this.photo, this.threads, this.preparationShare, this.prepare) = (photo, threads, preparationShare, prepare);

    /// <summary>Measures the picture, unless an earlier call or read has, and tells what will come of it.</summary>
    /// <param name="progress">
    /// Told the share of the whole restoration that is done. <see cref="Stream"/> goes on from there.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="RestoreException">The picture gives nothing to work from.</exception>
    public Assessment Assess(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IPlan ready = plan.Get(() => prepare(new Job(threads, progress, cancellation).Part(preparationShare)), cancellation);
        return new(ready.Tiles.Count == 0, ready.Notices);
    }

    /// <summary>Solves and keeps the tiles under a region, unless an earlier read has, and returns the region.</summary>
    /// <exception cref="RestoreException">The picture gives nothing to work from.</exception>
    public Raster Read(Region region, CancellationToken cancellation = default)
    {
        region.ThrowIfOutside(photo);
        var job = new Job(threads, null, cancellation);
        IPlan ready = plan.Get(() => prepare(job), cancellation);
        Raster pixels = photo.Read(region);
        List<Region> missing = [];
        foreach (Region tile in ready.Tiles)
        {
            if (!tile.Overlaps(region))
                continue;
            if (kept.GetOrAdd(tile, _ => new()).Value is { } solved)
                pixels.Paste(region, solved, tile);
            else
                missing.Add(tile);
        }
        TilePipeline.Run(
            missing,
            (tile, share) => kept[tile].Get(() => ready.Solve(tile, share), cancellation),
            (tile, solved) => pixels.Paste(region, solved, tile),
            job
        );
        return pixels;
    }

    /// <summary>Solves everything, and hands over each part that may have changed without keeping it.</summary>
    /// <param name="receive">Called for one part at a time, in no fixed order. It must not change the picture being
    /// restored.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="RestoreException">The picture gives nothing to work from.</exception>
    public void Stream(
        Action<Region, Raster> receive,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(receive);
        var job = new Job(threads, progress, cancellation);
        if (plan.Value is not null)
            job.Advance(preparationShare);
        IPlan ready = plan.Get(() => prepare(job.Part(preparationShare)), cancellation);
        TilePipeline.Run(ready.Tiles, ready.Solve, receive, job.Part(1 - preparationShare));

        // After this many tiles, fresh memory for the next photo costs next to nothing.
        if (ready.Tiles.Count > 32)
            WorkspacePool.LetGo();
        job.Advance(1);
    }

    /// <summary>Solves everything and returns the whole picture.</summary>
    /// <param name="progress">Told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="RestoreException">The picture gives nothing to work from.</exception>
    public Raster ToRaster(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Region frame = Region.Of(photo);
        Raster pixels = photo.Read(frame);
        Stream((tile, solved) => pixels.Paste(frame, solved, tile), progress, cancellation);
        return pixels;
    }
}
