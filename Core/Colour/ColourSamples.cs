using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Colour;

/// <summary>A photo's colours on a square grid, in sRGB. Each is the mean of a few pixels, so that grain hardly counts.</summary>
internal static class ColourSamples
{
    public const int Side = 144;

    /// <summary>A sample spans one part in so many of the photo's width and height, as in the training.</summary>
    private const double Fineness = 384;

    /// <summary>Row by row, and null where the photo is mostly transparent.</summary>
    public static Vector3?[] Of(IImageSource photo, Region area, ToneCurve? curve, Job job)
    {
        (int width, int height) = (Span(area.Width), Span(area.Height));
        var samples = new Vector3?[Side * Side];
        job.For(Side, row =>
        {
            Raster band = photo.Read(area with { Y = area.Y + Start(row, area.Height - height), Height = height });
            for (int column = 0; column < Side; column++)
                samples[row * Side + column] = Mean(band, Start(column, area.Width - width), width, curve);
        });
        return samples;

        static int Span(int length) => Math.Max(1, (int)Math.Round(length / Fineness));
        static int Start(int index, int last) => (2 * index + 1) * (last + 1) / (2 * Side);
    }

    [MethodImpl(Compile.Hot)]
    private static Vector3? Mean(Raster band, int left, int width, ToneCurve? curve)
    {
        int step = band.Channels == 1 ? 0 : 1;
        ReadOnlySpan<float> red = band.Plane(0),
            green = band.Plane(step),
            blue = band.Plane(2 * step),
            alpha = band.Alpha;
        (Vector3 sum, float weight) = (Vector3.Zero, 0);
        for (int y = 0; y < band.Height; y++)
        {
            for (int at = y * band.Width + left, end = at + width; at < end; at++)
            {
                float opacity = alpha.IsEmpty ? 1 : alpha[at];
                (sum, weight) = (sum + opacity * new Vector3(red[at], green[at], blue[at]), weight + opacity);
            }
        }
        if (2 * weight < width * band.Height)
            return null;
        Vector3 mean = Vector3.Clamp(sum / weight, Vector3.Zero, Vector3.One);
        return curve is null ? mean : new(InSrgb(mean.X), InSrgb(mean.Y), InSrgb(mean.Z));

        float InSrgb(float value) => ToneCurve.Srgb.Stored(curve.Light(value));
    }
}
