using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;
using PatchRestore.Tiling;

namespace PatchRestore.Colour;

/// <summary>Puts each pixel through the curves that undo a photo's fading.</summary>
internal sealed class ColourPlan : IPlan
{
    private const int LongestTile = 256,
        Steps = 1024;

    private readonly IImageSource photo;
    private readonly LookupTable[] tables;

    public ColourPlan(IImageSource photo, Region area, Fading fading, ColourOptions options)
    {
        this.photo = photo;
        tables = Array.ConvertAll(fading.Curves, curve => Table(curve, options));
        Tiles = options.Strength == 0 ? [] : area.Split(LongestTile);
        Notices = fading.IsOneTone ? ["The print is in one tone, which it keeps. Only its contrast is restored."] : [];
    }

    public IReadOnlyList<Region> Tiles { get; }

    public IReadOnlyList<string> Notices { get; }

    public static IPlan Of(IImageSource photo, Region area, ColourOptions options, Job job)
    {
        var fading = Fading.Of(photo, area, options.ToneCurve, job);
        return fading.WhyLeftAlone is { } reason ? new UnchangedPlan(reason) : new ColourPlan(photo, area, fading, options);
    }

    public Raster Solve(Region tile, Job job)
    {
        Raster pixels = photo.Read(tile);
        if (tables.Length < pixels.Channels)
            CorrectBrightness(tables[0], pixels);
        else
            for (int channel = 0; channel < tables.Length; channel++)
                Correct(tables[channel], pixels.Plane(channel), pixels.Alpha);
        job.Advance(1);
        return pixels;
    }

    private static LookupTable Table(DyeCurve dye, ColourOptions options)
    {
        ToneCurve srgb = ToneCurve.Srgb;
        float Restored(float value) =>
            options.ToneCurve is { } own ? own.Stored(srgb.Light(dye.At(srgb.Stored(own.Light(value))))) : dye.At(value);
        IEnumerable<float> values = Enumerable.Range(0, Steps + 1).Select(step => (float)step / Steps);
        return new([.. values.Select(value => float.Lerp(value, Restored(value), (float)options.Strength / 100))]);
    }

    [MethodImpl(Compile.Hot)]
    private static void Correct(LookupTable table, Span<float> values, ReadOnlySpan<float> alpha)
    {
        for (int at = 0; at < values.Length; at++)
            if (alpha.IsEmpty || alpha[at] > 0)
                values[at] = table.At(values[at]);
    }

    /// <summary>
    /// Keeps each pixel's hue. Its chroma falls with the root of its brightness, which keeps deepened shadows from glowing, and
    /// further where a channel would clip.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static void CorrectBrightness(LookupTable table, Raster pixels)
    {
        const float Tiny = 1e-6f;
        Span<float> reds = pixels.Plane(0),
            greens = pixels.Plane(1),
            blues = pixels.Plane(2),
            alpha = pixels.Alpha;
        for (int at = 0; at < reds.Length; at++)
        {
            if (!alpha.IsEmpty && alpha[at] <= 0)
                continue;
            float was = 0.3f * reds[at] + 0.59f * greens[at] + 0.11f * blues[at],
                now = Math.Clamp(table.At(was), 0, 1);
            (float red, float green, float blue) = (reds[at] - was, greens[at] - was, blues[at] - was);
            float room = Math.Min(
                    (1 - now) / Math.Max(Tiny, Math.Max(red, Math.Max(green, blue))),
                    now / Math.Max(Tiny, -Math.Min(red, Math.Min(green, blue)))
                ),
                share = Math.Min(room, now < was ? MathF.Sqrt(now / was) : 1);
            (reds[at], greens[at], blues[at]) = (now + share * red, now + share * green, now + share * blue);
        }
    }
}
