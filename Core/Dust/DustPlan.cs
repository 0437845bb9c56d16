using PatchRestore.Execution;
using PatchRestore.Inpainting;
using PatchRestore.Tiling;

namespace PatchRestore.Dust;

/// <summary>Corrects the translucent marks, and fills the rest from the corrected photo.</summary>
internal sealed class DustPlan : IPlan
{
    private readonly IImageSource corrected;
    private readonly IPlan marks;
    private readonly HashSet<Region> veiledTiles;

    public DustPlan(IImageSource photo, DustFinding found, DustOptions options, Job job)
    {
        corrected = found.Veils.Length == 0 ? photo : new UnveiledPhoto(photo, found.Veils, found.Marks, found.White);
        var fill = new InpaintOptions
        {
            Dictionary = options.Dictionary,
            Adaptation = options.Adaptation,
            Threads = options.Threads,
            TakesOnePass = ScanView.IsLarge(photo),
        };
        marks = options.Preview ? new TintPlan(photo, found.Marks) : new InpaintPlan(corrected, found.Holes, fill, job.Silent);
        IEnumerable<Region> veiled = options.Preview ? [] : found.Marks.Except(found.Holes).Parts(ScanView.Tile / 2);
        veiledTiles = [.. veiled.SelectMany(Uncovered)];
        (Tiles, Notices) = ([.. marks.Tiles, .. veiledTiles], [.. DustNotices.For(found, options), .. marks.Notices]);
    }

    public IReadOnlyList<Region> Tiles { get; }

    public IReadOnlyList<string> Notices { get; }

    public Raster Solve(Region tile, Job job)
    {
        if (!veiledTiles.Contains(tile))
            return marks.Solve(tile, job);
        job.Advance(1);
        return corrected.Read(tile);
    }

    /// <summary>The parts of a region that lie in no tile of the fill, which has the corrected pixels too.</summary>
    private IEnumerable<Region> Uncovered(Region region)
    {
        if (region.IsEmpty)
            return [];
        Region covered = marks.Tiles.Select(region.Intersect).FirstOrDefault(shared => !shared.IsEmpty);
        if (covered.IsEmpty)
            return [region];
        Region[] around =
        [
            Region.Between(region.X, region.Y, region.Right, covered.Y),
            Region.Between(region.X, covered.Y, covered.X, covered.Bottom),
            Region.Between(covered.Right, covered.Y, region.Right, covered.Bottom),
            Region.Between(region.X, covered.Bottom, region.Right, region.Bottom),
        ];
        return around.SelectMany(Uncovered);
    }
}
