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
        Region[] thin = [.. layout.ThinParts.Where(part => part.Overlaps(tile) || wide.Any(hole => hole.Reads(part)))];
        double thinShare = (double)thin.Length / (thin.Length + wide.Length);
        var mended = new Overlay(photo, thin, job.Part(thinShare), (part, share) =>
        {
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            var hole = new ThinHole(photo, layout, part, source, lease.Workspace, share);
            bool refines = options.Adaptation.HasFlag(Adaptation.SimilarPatches);

            Halo.Distrust(hole.Canvas, hole.Needed, share);
            RepeatFill.Apply(hole, share);
            LineFill.Apply(hole, share);
            SparseRecovery.Run(hole, options.Dictionary, options.Adaptation, share.Part(refines ? 0.3 : 1));
            if (refines)
                SimilarPatchFill.Apply(hole, isQuick: options.TakesOnePass, share.Part(0.7));
            GrainTransfer.Apply(hole, options.GrainAmount, share);
            return hole.Fill.Paint(hole.Original, part, layout.Thin, share);
        });
        var textured = new Overlay(mended, [.. wide.Select(hole => hole.Part)], job.Part(1 - thinShare), (part, share) =>
        {
            WideHole hole = wide.First(hole => hole.Part == part);
            Fill fill = TextureFill.Of(mended, hole, source, options, share);
            TextureFill.ReleaseAfterStage(hole);
            GrainBoost.Apply(fill, options.GrainAmount, share);
            return fill.Paint(mended.Read(part), part, layout.Wide, share);
        });
        return textured.Read(tile);
    }
}
