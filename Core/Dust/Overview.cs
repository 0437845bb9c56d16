using PatchRestore.Camera;
using PatchRestore.Dust.Decision;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust;

/// <summary>The ways of looking at a photo, which are the same for every setting.</summary>
internal sealed class Overview
{
    /// <summary>The longer side of the reduced picture, at most.</summary>
    private const double Length = 800;

    private const int RowsAtOnce = 16;

    public Overview(IImageSource photo, Job job)
    {
        var sample = new PhotoSample(photo, job);
        View = ScanView.Of(photo, sample);
        Shown = LinearNegative.Explains(sample) ? new(new LinearNegative(photo, View.Gain), Gain: 1, Scale: 1) : View;
        int longer = Math.Max(photo.Width, photo.Height),
            shorter = Math.Min(photo.Width, photo.Height);
        Reduction = Shown with { Scale = Math.Clamp(longer / Length, 1, shorter) };
        Reduced = new(Reduce(Reduction, job), Gain: 1, Scale: 1);
        Scene = new(Reduced.Read(Reduced.Frame, null, job.Cancellation));
    }

    /// <summary>At full size.</summary>
    public ScanView View { get; }

    /// <summary>The same, but with a gamma if it is a linear scan of a negative.</summary>
    public ScanView Shown { get; }

    /// <summary>How the cells of <see cref="Reduced"/> lie in the photo.</summary>
    public ScanView Reduction { get; }

    /// <summary>A picture of its own, in which a print is the same print at any size of scan.</summary>
    public ScanView Reduced { get; }

    public Scene Scene { get; }

    private static Raster Reduce(ScanView view, Job job)
    {
        var reduced = new Raster(view.Frame.Width, view.Frame.Height, channels: 3);
        job.ForRuns(reduced.Height, RowsAtOnce, (top, rows) =>
        {
            Matrix[] rgb = view.Read(new(0, top, reduced.Width, rows), null, job.Cancellation);
            for (int channel = 0; channel < rgb.Length; channel++)
                rgb[channel].CopyTo(reduced.Plane(channel).Slice(top * reduced.Width, rows * reduced.Width));
        });
        return reduced;
    }
}
