using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Jpeg;

/// <summary>Finds the block grid, the steps and the subsampling of a JPEG from its pixels, wherever it was cropped.</summary>
internal sealed class QuantisationSearch
{
    private const int WindowSide = 224,
        MostAcross = 5,
        CountedBlocks = 2000;

    /// <summary>
    /// A grid needs this many combs, and this many times the evidence of the grid that lies midway between its lines.
    /// </summary>
    private const int LeastCombs = 2,
        LeastLead = 2;

    /// <summary>Subsamplings are compared on this many windows, with values below this many grey levels taken for zero.</summary>
    private const int ChromaWindows = 4;
    private const float ChromaZero = 1.5f;

    /// <summary>A window may have a grid of its own if that leaves at most this share of the usual number of cosines.</summary>
    private const float Sparse = 0.9f;

    /// <summary>
    /// The shares of flat blocks in a banded sky, on its grid and midway between the lines, where tiles have none.
    /// </summary>
    private const double FlatOnGrid = 0.8,
        FlatMidway = 0.15;

    /// <summary>
    /// In grey levels: what is left of a zero after rounding, after being compressed again, and after clipping.
    /// </summary>
    private static readonly float[] Zeros = [0.6f, 4, 14];

    private static readonly int[] AllCosines = [.. Enumerable.Range(0, BlockCosines.Count)];

    private readonly BlockSample[] windows;
    private readonly float[][][] counts; // For each window, kind of zero and grid.
    private readonly Job job;

    private QuantisationSearch(BlockSample[] windows, float[][][] counts, Job job) =>
        (this.windows, this.counts, this.job) = (windows, counts, job);

    /// <summary>
    /// The compression of an area as a whole, and then those of parts with a grid of their own, such as photos in a screenshot.
    /// Of several compressions of one part, it is the coarsest that still shows.
    /// </summary>
    public static Quantisation[] Run(IImageSource photo, Region area, Job job)
    {
        QuantisationSearch search = In(photo, area, job);
        Quantisation?[] found = [search.Find()];
        foreach (IGrouping<int?, int> part in Enumerable.Range(0, search.windows.Length).GroupBy(search.OwnGrid))
        {
            if (part.Key is { } grid && part.Count() < search.windows.Length && IsNew(Origin(grid)))
                found = [.. found, search.Only([.. part]).Find() is { } own && IsNew(own.Origin) ? own : null];
        }
        return [.. found.OfType<Quantisation>()];

        bool IsNew((int, int) origin) => !found.Any(other => other?.HasGridThrough(origin) == true);
    }

    /// <summary>The steps of the luma, in an area as a whole.</summary>
    public static StepTable? LumaSteps(IImageSource photo, Region area, Job job) =>
        In(photo, area, job).CoarsestGrid()?.Steps;

    private static QuantisationSearch In(IImageSource photo, Region area, Job job)
    {
        static int Cuts(int length) => Math.Min(MostAcross, (length + WindowSide - 1) / WindowSide);
        Region[] cells = area.Split(Cuts(area.Width), Cuts(area.Height));
        BlockSample[] windows =
            job.Map(cells, cell => new BlockSample(photo, cell.Centre(WindowSide, WindowSide).Intersect(cell)));
        float[][][] counts = job.Map(windows, window =>
            WorkspacePool.Lend(workspace => window.CountCosines(Zeros, CountedBlocks / windows.Length, workspace))
        );
        return new(windows, counts, job);
    }

    private static float Evidence(Comb[] combs) => combs.Sum(comb => comb.Evidence);

    private static int?[] Steps(Comb[] combs) => Array.ConvertAll(combs, comb => comb.Step);

    private static (int, int) Origin(int grid) => (grid % Blocks.Side, grid / Blocks.Side);

    /// <summary>A grid lowers the counts of its whole row and column, which can hide an earlier one.</summary>
    private static IEnumerable<(int, int)> Hidden(float[] counts)
    {
        bool AreInLine(int a, int b) => (a / Blocks.Side == b / Blocks.Side) != (a % Blocks.Side == b % Blocks.Side);
        float Alone(int grid) => counts[grid] - counts.Where((_, other) => AreInLine(grid, other)).Sum() / (Blocks.Side - 1);
        return AllCosines.OrderBy(Alone).Take(2).Select(Origin);
    }

    private QuantisationSearch Only(int[] some) =>
        new(Array.ConvertAll(some, index => windows[index]), Array.ConvertAll(some, index => counts[index]), job);

    private Quantisation? Find() => CoarsestGrid() is { } luma ? WithChroma(luma) : null;

    /// <summary>How many cosines a grid leaves in a window, as a share of the usual number.</summary>
    private float Sparsity(int window, int grid) => counts[window].Min(own => (own[grid] + 1) / (own.Average() + 1));

    private int? OwnGrid(int window) =>
        AllCosines.MinBy(grid => Sparsity(window, grid)) is var best && Sparsity(window, best) < Sparse ? best : null;

    private LumaGrid? CoarsestGrid()
    {
        float[][] totals =
            [.. Zeros.Select((_, zero) => Array.ConvertAll(AllCosines, grid => counts.Sum(own => own[zero][grid])))];
        (int, int)[] sparsest = [.. totals.Select(own => Origin(AllCosines.MinBy(grid => own[grid]))).Distinct()];
        LumaGrid[] grids = [.. sparsest.Select(Examine).OfType<LumaGrid>()];
        if (grids.MaxBy(grid => grid.Evidence) is not { } clearest)
            return null;
        grids = [.. grids, .. totals.SelectMany(Hidden).Except(sparsest).Select(Examine).OfType<LumaGrid>()];
        LumaGrid coarsest = grids.MaxBy(grid => grid.Steps.Level)!;
        return coarsest.Steps.Level > clearest.Steps.Level + MathF.Log(Comb.Coarser) ? coarsest : clearest;
    }

    /// <summary>Null unless the luma was quantised on this grid. Drawings have combs too, but on other grids as well.</summary>
    private LumaGrid? Examine((int X, int Y) origin)
    {
        Comb[] LumaCombs((int, int) grid, bool takesClipped) =>
            Combs(job.Map(windows, window => window.Luma(grid, takesClipped)));
        (Comb[] unclipped, Comb[] all) = (LumaCombs(origin, takesClipped: false), LumaCombs(origin, takesClipped: true));

        // Clipping shortens the teeth's spacing, but on a white page nearly every block has some.
        Comb[] combs = [.. unclipped.Zip(all, (exact, rough) => exact.Step is null ? rough : exact)];
        (int, int) midway = (origin.X + Blocks.Side / 2, origin.Y + Blocks.Side / 2);
        bool isGrid =
            Liveliest(origin).Count(cosine => combs[cosine].Step is not null) >= LeastCombs
            && Math.Max(Evidence(combs), Evidence(all)) > LeastLead * Evidence(LumaCombs(midway, takesClipped: true));
        return isGrid ? new(origin, StepTable.OfLuma(Steps(combs)), Evidence(combs)) : Banded(origin, midway);
    }

    /// <summary>
    /// The cosines that vary most. Quantising gives them combs first, while the few glyphs of a terminal have some by chance
    /// elsewhere, and wherever a cosine only adds and subtracts pixels.
    /// </summary>
    private IEnumerable<int> Liveliest((int, int) origin)
    {
        Matrix[] blocks = job.Map(windows, window => window.Luma(origin, takesClipped: true));
        float Size(int cosine) => blocks.Sum(own => Enumerable.Range(0, own.Rows).Sum(block => Math.Abs(own[block, cosine])));
        return AllCosines.Where(cosine => cosine % 4 != 0 || cosine / Blocks.Side % 4 != 0)
            .OrderByDescending(Size)
            .Take(Blocks.Side);
    }

    /// <summary>Of a plain sky, hard compression leaves only each block's mean, and so only that has a comb.</summary>
    private LumaGrid? Banded((int, int) origin, (int, int) midway)
    {
        (Matrix Cosines, double FlatShare)[] blocks = job.Map(windows, window => window.AllLuma(origin));
        bool isBanded =
            blocks.Average(own => own.FlatShare) > FlatOnGrid
            && windows.Average(own => own.AllLuma(midway).FlatShare) > FlatMidway;
        return isBanded && Comb.Of(blocks.Select(own => own.Cosines), cosine: 0) is { Step: not null } means
            ? new(origin, StepTable.OfLuma([means.Step, .. new int?[BlockCosines.Count - 1]]), means.Evidence)
            : null;
    }

    private Quantisation WithChroma(LumaGrid luma)
    {
        // A subsampled block of chroma begins with every second block of luma.
        ((int, int) Origin, Subsampling Kind)[] layouts =
        [
            .. from kind in Subsampling.All
            from down in Enumerable.Range(0, kind.Down)
            from across in Enumerable.Range(0, kind.Across)
            select ((luma.Origin.X + across * Blocks.Side, luma.Origin.Y + down * Blocks.Side), kind),
        ];
        BlockSample[] some = [.. windows.OrderByDescending(window => window.Colourfulness).Take(ChromaWindows)];
        float[] costs = job.Map(layouts, layout =>
            some.Sum(own => WorkspacePool.Lend(workspace => own.ChromaCost(layout.Origin, layout.Kind, ChromaZero, workspace)))
        );
        ((int, int) origin, Subsampling subsampling) = layouts[Array.IndexOf(costs, costs.Min())];
        Comb[] combs = Combs([.. job.Map(windows, window => window.Chroma(origin, subsampling)).SelectMany(planes => planes)]);
        return new(origin, luma.Steps, StepTable.OfChroma(Steps(combs), luma.Steps), subsampling);
    }

    private Comb[] Combs(Matrix[] blocks) => job.Map(AllCosines, cosine => Comb.Of(blocks, cosine));

    private sealed record LumaGrid((int X, int Y) Origin, StepTable Steps, float Evidence);
}
