using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// Fills a wide hole with patches from its surroundings, from coarse to fine: by turns, patches are matched, and the matches vote
/// on the hole's pixels (Wexler, Shechtman and Irani 2007).
/// </summary>
internal static class TextureFill
{
    private const int FewestSources = 64;
    private const float CoarsestDepth = 7; // The hole's depth, in pixels, at the scale where its layout is settled.

    // How many scales, from the coarsest, take each measure. The coarse ones are cheap, and decide the layout.
    private const int ScalesWithDistinctness = 2,
        ScalesWithWideSearch = 3,
        ScalesWithLines = 5;

    /// <summary>In pixels of the window. Each warped view takes as much memory again, so a larger hole goes without.</summary>
    private const int MostForWarps = 4_000_000;

    /// <summary>Seams are spread at this scale, and so in proportion to the hole.</summary>
    private const int SeamScale = 3;

    /// <summary>With no patch to copy, the fill is smooth.</summary>
    /// <exception cref="RestoreException">The user has chosen a source that is too small.</exception>
    public static Fill Of(IImageSource photo, WideHole hole, SourceChoice source, int seed, Job job)
    {
        Fill fill = Copy(photo, hole, source, seed, job);
        ReleaseAfterStage(hole.Part.Grow((int)hole.Depth));
        return fill;
    }

    private static Fill Copy(IImageSource photo, WideHole hole, SourceChoice source, int seed, Job job)
    {
        int halvings = Math.Max(0, (int)MathF.Ceiling(MathF.Log2(hole.Depth / CoarsestDepth)));
        (TextureLevel finest, Region window, float gain) = TextureLevelReader.Read(photo, hole, source, halvings, job);
        Matrix[] colours;
        if (finest.SourceCount > 0)
        {
            NearestNeighbourField matches = Solve(finest, halvings, seed, job.Part(0.7));
            ReleaseAfterStage(window);
            colours = PoissonBlending.Compose(finest, PatchVotes.Decisive(matches, job), Math.Max(0, halvings - SeamScale), job);
            job.Advance(0.3);
        }
        else
        {
            colours = finest.SmoothlyFilled(finest.Colours, job);
            job.Advance(1);
        }
        Region place = finest.Area with { X = window.X + finest.Area.X, Y = window.Y + finest.Area.Y };
        return new Fill(place, new Planes(colours, ColourSpace.Opponent), finest.Known(), gain);
    }

    /// <summary>
    /// Each stage of a large hole leaves hundreds of megabytes in a few arrays. Unasked, the collector waits until the heap has
    /// doubled.
    /// </summary>
    private static void ReleaseAfterStage(Region window)
    {
        if (window.Area > 4_000_000)
            GC.Collect();
    }

    private static NearestNeighbourField Solve(TextureLevel finest, int halvings, int seed, Job job)
    {
        Stack<TextureLevel> levels = new([finest]);
        while (levels.Count <= halvings && levels.Peek().Coarser(job) is { SourceCount: >= FewestSources } coarser)
            levels.Push(coarser);

        NearestNeighbourField? matches = null;
        for (int count = levels.Count; levels.TryPop(out TextureLevel? level);)
        {
            int scale = halvings - levels.Count, // Starts above 0 where the coarser scales had nothing to copy from.
                levelSeed = unchecked(seed * 31 + scale),
                rounds = matches is null ? 20 : Math.Clamp(2 + 2 * levels.Count, scale < ScalesWithLines ? 4 : 2, 8),
                radius = matches is null || scale < ScalesWithWideSearch ? int.MaxValue : 4;
            LineGuide? lines = scale < ScalesWithLines ? new LineGuide(level, shortestGap: 6, job) : null;
            bool isFirst = matches is null;
            Matrix? novelty = scale < ScalesWithWideSearch ? RimNovelty.Of(level, job) : null,
                handicaps = novelty?.Clone();
            if (scale < ScalesWithDistinctness)
                Vectors.AddScaled(1, Distinctness.Of(level, job).All, handicaps!.All);
            bool mayWarp = scale < ScalesWithWideSearch && finest.Frame.Area <= MostForWarps;
            matches = new NearestNeighbourField(level, matches, handicaps, mayWarp, levelSeed, job);
            if (isFirst)
            {
                level.FillSmoothly(job);
                if (novelty is not null)
                    RimFirstFill.Apply(level, matches.Depths, novelty, lines, levelSeed, job);
                for (int sweep = 0; sweep < 4; sweep++)
                    matches.Improve(radius, job);
            }
            var votes = new PatchVotes(matches);
            for (int round = 0; round < rounds; round++)
            {
                votes.Cast(job);
                lines?.Draw();
                lines?.Suggest(matches);
                matches.Improve(radius, job);
            }
            job.Advance(1.0 / count);
        }
        return matches!;
    }
}
