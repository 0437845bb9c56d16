using PatchRestore.Dust.Prints;
using PatchRestore.Dust.Scratches;
using PatchRestore.Execution;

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
            veiled = Blank();
        foreach (Candidate mark in taken.Where(mark => mark.IsDust))
            mark.AddTo(holes);

        // What both networks saw keeps the finer outline, that of dust.
        ILookup<MarkKind, Candidate> others = taken.Where(mark => !mark.IsDust && !Hugs(mark, holes)).ToLookup(mark => mark.Kind);
        CrackOutline.Add([.. others[MarkKind.Crack]], view, holes, job);
        foreach (TransportScratch scratch in scratches)
            scratch.AddTo(scratch.IsOpaque ? holes : veiled, area);
        SensorSpot[] spots = job.Map([.. others[MarkKind.SensorSpot]], spot => SensorSpot.Of(spot, view, job));
        foreach (SensorSpot spot in spots)
            spot.AddTo(veiled);

        holes = Visible(holes, rim: 1);
        Mask marks = Visible(veiled, rim: 0);
        foreach (Region part in holes.Parts(ScanView.Tile))
            marks.Mark(part, (x, y) => holes[x, y]);
        return (holes, [.. scratches.Where(scratch => !scratch.IsOpaque), .. spots], marks);
    }

    /// <summary>Whether all of a mark lies within a cell of the holes, which would otherwise leave a stub of it.</summary>
    private static bool Hugs(Candidate mark, Mask holes) =>
        mark.AllPlaces.All(place =>
            new Region(place.X, place.Y, 1, 1).Grow((int)Math.Ceiling(mark.Scale)).Intersect(holes.Frame) is var near
            && Enumerable.Range(near.Y, near.Height).Any(y => Enumerable.Range(near.X, near.Width).Any(x => holes[x, y]))
        );

    private Mask Blank() => new(view.Photo.Width, view.Photo.Height);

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
