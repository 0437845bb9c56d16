using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// Fills a wide hole with patches from its surroundings, from coarse to fine: by turns, patches are matched, and the matches vote
/// on the hole's pixels (Wexler, Shechtman and Irani 2007). A <see cref="LayoutGuide"/> steers them.
/// </summary>
internal static class TextureFill
{
    private const int FewestSources = 64;

    // How many scales, from the coarsest, take each measure. The coarse ones are cheap, and decide the layout.
    private const int ScalesWithWideSearch = 2,
        ScalesWithGuide = 4,
        ScalesWithLines = 5;

    /// <summary>In pixels of the window. Each warped view takes as much memory again, so a larger hole goes without.</summary>
    private const int MostForWarps = 4_000_000;

    /// <summary>Seams are spread at this scale, and so in proportion to the hole.</summary>
    private const int SeamScale = 3;

    /// <summary>With no patch to copy, the fill is smooth.</summary>
    /// <exception cref="RestoreException">The user has chosen a source that is too small.</exception>
    public static Fill Of(IImageSource photo, WideHole hole, SourceChoice source, InpaintOptions options, Job job)
    {
        (Fill fill, PoissonBlending? seams, LayoutGuide? guide) = Copy(photo, hole, source, options, job.Part(0.8));
        ReleaseAfterStage(hole);
        seams?.Blend(Math.Max(0, hole.Halvings - SeamScale), job);
        if (guide is not null)
            seams?.Add(guide.Changes(fill.Colours, seams.Gradients, seams.Area, hole.Halvings, job));
        job.Advance(0.2);
        return fill;
    }

    /// <summary>The stage that holds the surroundings, which the later ones do without.</summary>
    private static (Fill, PoissonBlending?, LayoutGuide?) Copy(
        IImageSource photo,
        WideHole hole,
        SourceChoice source,
        InpaintOptions options,
        Job job
    )
    {
        (TextureLevel finest, Region window, float gain) = TextureLevelReader.Read(photo, hole, source, job);
        Region place = finest.Area with { X = window.X + finest.Area.X, Y = window.Y + finest.Area.Y };
        Fill Filled(Matrix[] colours) => new(place, new Planes(colours, ColourSpace.Opponent), finest.Known(), gain);
        if (finest.SourceCount == 0)
        {
            job.Advance(1);
            return (Filled(finest.SmoothlyFilled(finest.Colours, job)), null, null);
        }
        ReleaseAfterStage(hole);
        (NearestNeighbourField matches, LayoutGuide? guide) = Search(finest, hole, source, options, job);
        var seams = new PoissonBlending(finest, PatchVotes.Decisive(matches, job), job);
        return (Filled(seams.Colours), seams, guide);
    }

    /// <summary>Each stage of a large hole leaves hundreds of megabytes in a few arrays.</summary>
    public static void ReleaseAfterStage(WideHole hole)
    {
        if (hole.Part.Area > 1_000_000)
            Heap.Shrink();
    }

    private static (NearestNeighbourField, LayoutGuide?) Search(
        TextureLevel finest,
        WideHole hole,
        SourceChoice source,
        InpaintOptions options,
        Job job
    )
    {
        Stack<TextureLevel> levels = new([finest]);
        while (levels.Count <= hole.Halvings)
            levels.Push(levels.Peek().Coarser(job));
        var guide = LayoutGuide.Of(levels.Peek(), options, job.Silent);
        while (levels.Count > 1 && levels.Peek().SourceCount < FewestSources)
            levels.Pop();

        NearestNeighbourField? matches = null;
        for (int count = levels.Count; levels.TryPop(out TextureLevel? level);)
        {
            bool isFirst = matches is null;
            int scale = hole.Halvings - levels.Count, // Starts above 0 where the coarser scales had nothing to copy from.
                rounds = isFirst ? 6 : Math.Clamp(2 + 2 * levels.Count, scale < ScalesWithGuide ? 3 : 2, 6),
                radius = isFirst || scale < ScalesWithWideSearch ? int.MaxValue : 4;
            LineGuide? lines = scale < ScalesWithLines ? new LineGuide(level, shortestGap: 6, job) : null;
            bool mayWarp = scale < ScalesWithWideSearch && finest.Frame.Area <= MostForWarps;
            matches = new NearestNeighbourField(level, matches, mayWarp, unchecked(options.Seed * 31 + scale), job);
            if (isFirst)
            {
                level.Refill(guide?.Over(level.Area, scale) ?? level.SmoothlyFilled(level.Channels, job));
                lines?.Draw();
                for (int sweep = 0; sweep < 4; sweep++)
                    matches.Improve(radius, job);
            }
            var votes = new PatchVotes(matches);
            for (int round = 0; round < rounds; round++)
            {
                votes.Cast(job);
                if (scale < ScalesWithGuide)
                    guide?.Steer(level, scale, steersRoughness: !source.IsPointedAt, job);
                lines?.Draw();
                lines?.Suggest(matches);
                matches.Improve(radius, job);
            }
            job.Advance(1.0 / count);
            if (levels.Count <= 1)
                ReleaseAfterStage(hole);
        }
        return (matches!, guide);
    }
}
