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

    /// <summary>In grey levels: what is left of a zero after rounding, and after being compressed again.</summary>
    private static readonly float[] Zeros = [0.6f, 4];

    private static readonly int[] AllCosines = [.. Enumerable.Range(0, BlockCosines.Count)];

    private readonly BlockSample[] windows;
    private readonly Job job;

    private QuantisationSearch(IImageSource photo, Region area, Job job)
    {
        static int Cuts(int length) => Math.Min(MostAcross, (length + WindowSide - 1) / WindowSide);
        Region[] cells = area.Split(Cuts(area.Width), Cuts(area.Height));
        (windows, this.job) =
            (job.Map(cells, cell => new BlockSample(photo, cell.Centre(WindowSide, WindowSide).Intersect(cell))), job);
    }

    /// <summary>Of several compressions, the coarsest that still shows. Null if none does.</summary>
    public static Quantisation? Run(IImageSource photo, Region area, Job job)
    {
        var search = new QuantisationSearch(photo, area, job);
        return search.CoarsestGrid() is { } luma ? search.WithChroma(luma) : null;
    }

    /// <summary>The same, for the steps of the luma alone.</summary>
    public static StepTable? LumaSteps(IImageSource photo, Region area, Job job) =>
        new QuantisationSearch(photo, area, job).CoarsestGrid()?.Steps;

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

    private LumaGrid? CoarsestGrid()
    {
        float[][] counts = CountCosines();
        (int, int)[] sparsest = [.. counts.Select(own => Origin(AllCosines.MinBy(grid => own[grid]))).Distinct()];
        LumaGrid[] grids = [.. sparsest.Select(Examine).OfType<LumaGrid>()];
        if (grids.MaxBy(grid => grid.Evidence) is not { } clearest)
            return null;
        grids = [.. grids, .. counts.SelectMany(Hidden).Except(sparsest).Select(Examine).OfType<LumaGrid>()];
        LumaGrid coarsest = grids.MaxBy(grid => grid.Steps.Level)!;
        return coarsest.Steps.Level > clearest.Steps.Level + MathF.Log(Comb.Coarser) ? coarsest : clearest;
    }

    /// <summary>For each kind of zero and each grid.</summary>
    private float[][] CountCosines()
    {
        float[][][] counts = job.Map(windows, window =>
            WorkspacePool.Lend(workspace => window.CountCosines(Zeros, CountedBlocks / windows.Length, workspace))
        );
        return [.. Zeros.Select((_, zero) => Array.ConvertAll(AllCosines, grid => counts.Sum(window => window[zero][grid])))];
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
            combs.Count(comb => comb.Step is not null) >= LeastCombs
            && Math.Max(Evidence(combs), Evidence(all)) > LeastLead * Evidence(LumaCombs(midway, takesClipped: true));
        return isGrid ? new(origin, StepTable.OfLuma(Steps(combs)), Evidence(combs)) : null;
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
            some.Sum(window => WorkspacePool.Lend(workspace => window.ChromaCost(layout.Origin, layout.Kind, ChromaZero, workspace)))
        );
        ((int, int) origin, Subsampling subsampling) = layouts[Array.IndexOf(costs, costs.Min())];
        Comb[] combs = Combs([.. job.Map(windows, window => window.Chroma(origin, subsampling)).SelectMany(planes => planes)]);
        return new(origin, luma.Steps, StepTable.OfChroma(Steps(combs), luma.Steps), subsampling);
    }

    private Comb[] Combs(Matrix[] blocks) => job.Map(AllCosines, cosine => Comb.Of(blocks, cosine));

    private sealed record LumaGrid((int X, int Y) Origin, StepTable Steps, float Evidence);
}
