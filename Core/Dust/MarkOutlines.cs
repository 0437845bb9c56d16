using MathNet.Numerics.Statistics;
using PatchRestore.Dust.Scratches;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust;

/// <summary>Turns the marks that are taken into the pixels that may change.</summary>
/// <param name="view">The photo at full size.</param>
/// <param name="area">Nothing outside it changes.</param>
/// <param name="within">Nor outside this, if there is one.</param>
/// <param name="job">Where to run.</param>
internal sealed class MarkOutlines(ScanView view, Region area, Mask? within, Job job)
{
    /// <summary>The pixels to fill, the marks to correct, and the pixels of both.</summary>
    /// <param name="taken">The candidates to mend.</param>
    /// <param name="scratches">The transport scratches to mend.</param>
    /// <param name="shadows">What is plain in an infrared channel. It is used up.</param>
    public (Mask Holes, IVeil[] Veils, Mask Marks) Of(Candidate[] taken, TransportScratch[] scratches, Mask? shadows)
    {
        Mask holes = shadows ?? Blank(),
            coarse = Blank(),
            veiled = Blank();
        ILookup<bool, Candidate> opaque = taken.Where(mark => mark.Kind != MarkKind.SensorSpot)
            .ToLookup(mark => mark is { Kind: MarkKind.Crack, View.Scale: >= 2 });
        foreach (Candidate mark in opaque[false])
            mark.AddTo(holes);
        foreach (Candidate mark in opaque[true])
            mark.AddTo(coarse);
        if (opaque[true].FirstOrDefault() is { } crack)
            AddRefined(coarse, (int)crack.View.Scale, holes);
        foreach (TransportScratch scratch in scratches)
            scratch.AddTo(scratch.IsOpaque ? holes : veiled, area);
        SensorSpot[] spots = job.Map([.. taken.Where(mark => mark.Kind == MarkKind.SensorSpot)], own => SensorSpot.Of(own, job));
        foreach (SensorSpot spot in spots)
            spot.AddTo(veiled);

        holes = Visible(holes, rim: 1);
        Mask marks = Visible(veiled, rim: 0);
        foreach (Region part in holes.Parts(ScanView.Tile))
            marks.Mark(part, (x, y) => holes[x, y]);
        return (holes, [.. scratches.Where(scratch => !scratch.IsOpaque), .. spots], marks);
    }

    private Mask Blank() => new(view.Photo.Width, view.Photo.Height);

    /// <summary>
    /// A large scan's cracks were outlined in coarse cells. Of those, this adds what stands out from a membrane stretched over
    /// them, by more than the grain does, with a margin.
    /// </summary>
    private void AddRefined(Mask coarse, int cell, Mask holes)
    {
        List<Region> parts = coarse.Parts(ScanView.Tile / 2);
        job.For(parts.Count, index =>
        {
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            Region window = parts[index].Grow(4 * cell).Intersect(view.Frame);
            Matrix light = Resampling.LocalMean(ScanView.Brightness(view.Read(window, lease.Workspace, job.Cancellation)), 1),
                known = coarse.Read(window, lease.Workspace).Map(marked => 1 - marked),
                ground = Resampling.LocalMean(light, cell / 2 + 1),
                standing = light.Blank();
            List<float> grain = [0];
            SmoothFill.Apply([ground], LocalRange.Least(known, (cell / 2, cell / 2)), job.WithThreads(1));
            for (int y = 0; y < light.Rows; y++)
            {
                for (int x = 0; x < light.Columns; x++)
                {
                    if (known[y, x] == 0)
                        standing[y, x] = Math.Abs(light[y, x] - ground[y, x]);
                    else if (x % 4 + y % 4 == 0)
                        grain.Add(Math.Abs(light[y, x] - ground[y, x]));
                }
            }
            Matrix peaks = LocalRange.Greatest(standing, (2 * cell, 2 * cell));
            float least = 4 * grain.Median();
            for (int y = 0; y < light.Rows; y++)
                for (int x = 0; x < light.Columns; x++)
                    standing[y, x] = standing[y, x] > Math.Max(least, peaks[y, x] / 8) ? 1 : 0;
            Matrix kept = LocalRange.Greatest(standing, (cell / 3, cell / 3));
            Region reached = parts[index].Grow(cell / 3).Intersect(window);
            lock (holes)
                holes.Mark(reached, (x, y) => kept[y - window.Y, x - window.X] > 0);
        });
    }

    /// <summary>Adds a rim of 0 or 1 pixels, where softness or sharpening leaves a halo, and drops what may not change.</summary>
    private Mask Visible(Mask marks, int rim)
    {
        Mask mask = Blank();
        foreach (Region part in marks.Parts(ScanView.Tile / 2))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Region window = part.Grow(rim).Intersect(area);
            if (window.IsEmpty)
                continue;
            Raster pixels = view.Photo.Read(window);
            mask.Mark(window, (x, y) =>
                (Has(x, y) || Has(x - rim, y) || Has(x + rim, y) || Has(x, y - rim) || Has(x, y + rim))
                && (within is null || within[x, y])
                && (!pixels.HasAlpha || pixels.Alpha[(y - window.Y) * window.Width + x - window.X] > 0)
            );
        }

        // If nothing were left to fill from, these would be no marks on a picture.
        return mask.Count < mask.Frame.Area ? mask : Blank();

        bool Has(int x, int y) => (uint)x < marks.Width && (uint)y < marks.Height && marks[x, y];
    }
}
