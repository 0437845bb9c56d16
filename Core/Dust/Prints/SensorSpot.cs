using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust.Prints;

/// <summary>The soft shadow of dust on a camera's sensor. It is divided out, so the sky keeps its own grain.</summary>
/// <param name="Window">A part of the photo that holds it.</param>
/// <param name="Transmission">The share of the light that it passes there.</param>
/// <param name="Clear">1 outside its penumbra, and 0 inside.</param>
internal sealed record SensorSpot(Region Window, Matrix Transmission, Matrix Clear) : IVeil
{
    /// <summary>Compares the smoothed picture with a membrane that is stretched over the spot and its penumbra.</summary>
    public static SensorSpot Of(Candidate spot, ScanView view, Job job)
    {
        int penumbra = 2 + spot.Width / 3,
            smoothing = 1 + spot.Width / 16;
        Region window = ScanView.PixelsOf(Components.Bounds(spot.Cells), spot.Scale).Grow(2 * penumbra).Intersect(view.Frame);
        var shadow = new Mask(view.Photo.Width, view.Photo.Height);
        spot.AddTo(shadow);
        Matrix light = Resampling.LocalMean(ScanView.Brightness(view.Read(window, null, job.Cancellation)), smoothing),
            clear = Distances.To(shadow.Read(window), cancellation: job.Cancellation).Map(away => away > penumbra ? 1 : 0),
            sky = light.Clone();
        SmoothFill.Apply([sky], clear, job);
        for (int y = 0; y < light.Rows; y++)
            for (int x = 0; x < light.Columns; x++)
                light[y, x] = light[y, x] < sky[y, x] ? Math.Max(0.5f, light[y, x] / sky[y, x]) : 1;
        return new(window, light, clear);
    }

    public void AddTo(Mask mask) => mask.Mark(Window, (x, y) => Clear[y - Window.Y, x - Window.X] == 0);

    public void Correct(Raster pixels, Region place, Mask mask, float white)
    {
        Region shared = Window.Intersect(place);
        for (int y = shared.Y; y < shared.Bottom; y++)
        {
            for (int x = shared.X; x < shared.Right; x++)
            {
                float passed = Transmission[y - Window.Y, x - Window.X];
                for (int channel = 0; mask[x, y] && channel < Math.Min(3, pixels.Channels); channel++)
                {
                    ref float value = ref pixels.Plane(channel)[(y - place.Y) * place.Width + x - place.X];
                    value = Math.Clamp(pixels.Channels == 4 ? 1 - (1 - value) / passed : value / passed, 0, 1);
                }
            }
        }
    }
}
