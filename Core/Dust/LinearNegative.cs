using MathNet.Numerics.Statistics;
using PatchRestore.Camera;

namespace PatchRestore.Dust;

/// <summary>A raw scan of a colour negative, shown with a gamma. In linear light, its dust hardly shows.</summary>
internal sealed class LinearNegative(IImageSource scan, float gain) : IImageSource
{
    /// <summary>The orange mask passes less green and blue than these shares of its red, but not with a gamma.</summary>
    private static readonly (float Green, float Blue) Orange = (0.6f, 0.38f);

    /// <summary>The densest dye passes more than this share, so a negative has no black, as a photo by lamplight has.</summary>
    private const float Densest = 0.06f;

    public int Width => scan.Width;

    public int Height => scan.Height;

    public static bool Explains(PhotoSample sample)
    {
        if (sample.Windows[0].Colours.Length != 3)
            return false;
        float red = Level(0, percentile: 90);
        return Level(1, 90) < Orange.Green * red && Level(2, 90) < Orange.Blue * red && Level(0, 10) > Densest * red;

        float Level(int channel, int percentile) =>
            sample.Windows
                .Select(window => window.Colours[channel])
                .SelectMany(plane => Enumerable.Range(0, plane.Rows).Select(y => plane[y, 7 * y % plane.Columns]))
                .Percentile(percentile);
    }

    public Raster Read(Region region)
    {
        Raster pixels = scan.Read(region);
        for (int channel = 0; channel < pixels.Channels; channel++)
            foreach (ref float value in pixels.Plane(channel))
                value = MathF.Sqrt(Math.Max(0, gain * value));
        return pixels;
    }
}
