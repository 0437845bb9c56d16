using PatchRestore.Execution;
using PatchRestore.Inpainting.Grain;
using PatchRestore.Inpainting.Thin;
using PatchRestore.Inpainting.Wide;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting;

/// <summary>The stages of a fill, in order. Each reads only near its hole.</summary>
internal sealed class HoleFilling(HoleLayout layout, SourceChoice source)
{
    /// <summary>One of the layout's tiles, filled. Where there was something to fill it from, it is opaque.</summary>
    public Raster Fill(IImageSource photo, Region tile, InpaintOptions options, Job job)
    {
        WideHole[] wide = [.. layout.WideParts.Where(tile.Overlaps).Select(part => new WideHole(layout, part, source, job))];

        // Texture is copied from the mended picture, so the thin parts that it may come from are recovered first.
        Region[] thin = [.. layout.ThinParts.Where(part => part.Overlaps(tile) || wide.Any(hole => part.Overlaps(hole.Window)))];
        double thinShare = (double)thin.Length / (thin.Length + wide.Length);
        var mended = new Overlay(photo, thin, job.Part(thinShare), (part, share) =>
        {
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            var hole = new ThinHole(photo, layout, part, source, lease.Workspace, share);
            var time = new ThinShares(options.Adaptation, share);

            Halo.Distrust(hole.Canvas, hole.Needed, share);
            RepeatFill.Apply(hole, share);
            LineFill.Apply(hole, share);
            SparseRecovery.Run(hole, options.Dictionary, time.Recovery);
            if (options.Adaptation.HasFlag(Adaptation.Dictionary))
                SparseRecovery.RelearnAndRun(hole, options.Dictionary, time.Relearning);
            if (options.Adaptation.HasFlag(Adaptation.SimilarPatches))
                SimilarPatchFill.Apply(hole, isQuick: options.FillsDust, time.SimilarPatches);
            GrainTransfer.Apply(hole, options.GrainAmount, share);
            return hole.Fill.Paint(hole.Original, part, layout.Thin, share);
        });
        var textured = new Overlay(mended, [.. wide.Select(hole => hole.Part)], job.Part(1 - thinShare), (part, share) =>
        {
            Fill fill = TextureFill.Of(mended, wide.First(hole => hole.Part == part), source, options.Seed, share);
            GrainBoost.Apply(fill, options.GrainAmount, share);
            return fill.Paint(mended.Read(part), part, layout.Wide, share);
        });
        return textured.Read(tile);
    }

    /// <summary>Divides the progress bar by what the stages of a thin part take, in multiples of the first recovery.</summary>
    private readonly struct ThinShares(Adaptation adaptation, Job job)
    {
        private const int RelearningTime = 2,
            SimilarPatchesTime = 6;

        public Job Recovery { get; } = job.Part(
            1.0
                / (
                    1
                    + (adaptation.HasFlag(Adaptation.Dictionary) ? RelearningTime : 0)
                    + (adaptation.HasFlag(Adaptation.SimilarPatches) ? SimilarPatchesTime : 0)
                )
        );

        public Job Relearning => Recovery.Part(RelearningTime);

        public Job SimilarPatches => Recovery.Part(SimilarPatchesTime);
    }
}
