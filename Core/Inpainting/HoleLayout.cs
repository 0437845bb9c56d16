using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting;

/// <summary>
/// Sorts a mask into thin parts, which can be recovered, and wide ones, where whole patches have no data. It reads no photo.
/// </summary>
internal sealed class HoleLayout
{
    /// <summary>The longest side of a thin part that is solved at once.</summary>
    public const int LongestPart = 512;

    /// <summary>A pixel this far from any unmarked one is deep.</summary>
    public const int Depth = 11;

    // A part is wide where this many deep pixels lie within a reach: in a spot over 30 px across, or a stroke over 23 px wide.
    private const int FewestDeep = 60,
        Reach = 16,
        Side = 2 * Reach + 1;

    public HoleLayout(Mask mask, CancellationToken cancellation)
    {
        List<Region> clusters = mask.Parts();
        (Mask, Wide) = (mask, FindWide(mask, clusters, cancellation));
        Thin = mask.Except(Wide);
        (ThinParts, WideParts) = (Thin.Parts(LongestPart), Wide.Parts());

        // A wide part cannot be cut. Such tiles come last, where they get the threads that the others leave.
        Region[] whole = [.. clusters.Where(cluster => WideParts.Any(cluster.Overlaps)).OrderBy(cluster => cluster.Area)];
        Tiles = [.. ThinParts.Where(part => !whole.Any(part.Overlaps)), .. whole];
    }

    public Mask Mask { get; }

    public Mask Thin { get; }

    public Mask Wide { get; }

    public IReadOnlyList<Region> ThinParts { get; }

    public IReadOnlyList<Region> WideParts { get; }

    /// <summary>Regions that do not overlap, each with whole parts, which hold every mark between them.</summary>
    public IReadOnlyList<Region> Tiles { get; }

    private static Mask FindWide(Mask mask, List<Region> clusters, CancellationToken cancellation)
    {
        bool MayBeDeep(Region cluster) =>
            Math.Min(cluster.Width, cluster.Height) >= 2 * Depth - 1 || cluster.Grow(1).Intersect(mask.Frame) != cluster.Grow(1);

        var centres = new Mask(mask.Width, mask.Height);
        foreach (Region part in clusters.Where(MayBeDeep).SelectMany(cluster => mask.PartsOf(cluster, LongestPart)))
        {
            Region window = part.Grow(Reach + Depth + 1).Intersect(mask.Frame);
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            Matrix depths = Distances.To(mask.Read(window, lease.Workspace), 0, cancellation);
            if (depths.Greatest() < Depth)
                continue;
            Matrix counts = Resampling.BoxMean(depths.Map(depth => depth >= Depth ? Side * Side : 0), Reach);
            centres.Mark(part, (x, y) =>
                depths[y - window.Y, x - window.X] >= Depth && counts[y - window.Y, x - window.X] > FewestDeep - 0.5f
            );
        }
        return mask.Except(mask.Except(centres.Grow(3 * Depth / 2, cancellation)));
    }
}
