using PatchRestore.Deblurring.Finishing;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Search;

/// <summary>Tries a found blur on grey windows all over the photo, to see how much of it the finish would let through.</summary>
internal static class CoverageSurvey
{
    private const int Side = 192,
        MostAcross = 4,
        WidestKernel = 29; // A wider one is tried on a shrunken photo, so that it stays small beside a window.

    public static double Run(
        BlurSample sample,
        BlurKernel kernel,
        CameraPath? path,
        Estimation estimation,
        Job job
    )
    {
        float scale = Math.Min(1, (float)WidestKernel / Math.Max(kernel.Width, kernel.Height));
        (Region area, int side) = (sample.Area, (int)(Side / scale));
        int Cuts(int length) => Math.Min(MostAcross, (length + side - 1) / side);
        (Raster Pixels, BlurKernel Kernel, double Contrast)[] windows =
            job.Map(area.Split(Cuts(area.Width), Cuts(area.Height)), cell =>
        {
            Region place = cell.Centre(side, side).Intersect(cell);
            var pixels = Raster.From(sample.View(place, scale, job.WithThreads(1)).Stored);
            return (pixels, path?.KernelAt(place, scale) ?? KernelShape.Shrink(kernel, scale), ContrastWindow.Contrast(pixels));
        });

        (Raster richest, BlurKernel itsKernel, _) = windows.MaxBy(window => window.Contrast);
        var options = new DeblurOptions { ToneCurve = sample.Curve };
        PhotoMeasurements measured = PhotoMeasurements.Of(richest, Region.Of(richest), job);
        DeblurFilter filter =
            new Calibration(measured, options, estimation, job).Run(richest, Region.Of(richest), itsKernel).Filter;
        Job each = job.Part(1.0 / windows.Length).SharedBy(windows.Length);
        return job.Map(windows, window => WorkspacePool.Lend(workspace =>
            {
                DeblurFilter own = filter with { Kernel = window.Kernel };
                return Coverage.Of(
                    own.CanvasAround(window.Pixels, Region.Of(window.Pixels), workspace), own, options.Dictionary, each
                );
            }))
            .Aggregate((sum, next) => sum + next)
            .Share;
    }
}
