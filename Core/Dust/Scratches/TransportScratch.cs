namespace PatchRestore.Dust.Scratches;

/// <summary>A straight scratch across the frame. The picture shows through it, so it is corrected and not filled.</summary>
/// <param name="IsVertical">Whether it runs up and down.</param>
/// <param name="Line">Its middle.</param>
/// <param name="IsBright">Whether it veils the picture with white or with black.</param>
/// <param name="Strip">The pixels along it to each strength.</param>
/// <param name="Strengths">What its opacity is multiplied by, from one end to the other.</param>
/// <param name="Profiles">For each channel, its opacity from one side to the other, a pixel apart.</param>
internal sealed record TransportScratch(
    bool IsVertical,
    FilmLine Line,
    bool IsBright,
    int Strip,
    float[] Strengths,
    float[][] Profiles
) : IVeil
{
    /// <summary>Under a more opaque veil too little of the picture is left, and it is filled.</summary>
    private const float Opaque = 0.5f;

    /// <summary>A fainter veil changes no byte.</summary>
    private const float Invisible = 0.004f;

    /// <summary>The usual opacity of its middle.</summary>
    public required float Opacity { get; init; }

    /// <summary>What the decision is told of the line itself.</summary>
    public required float[] Look { get; init; }

    public bool IsOpaque => Opacity > Opaque;

    /// <summary>At half its opacity, in pixels.</summary>
    public int Width => Profiles.Max(profile => profile.Count(opacity => opacity > Opacity / 2));

    private int Reach => Profiles[0].Length / 2;

    /// <summary>A value between two samples, by a Catmull-Rom spline. The first and the last go on.</summary>
    public static float Interpolate(ReadOnlySpan<float> samples, float place)
    {
        int whole = (int)MathF.Floor(place),
            last = samples.Length - 1;
        float t = place - whole,
            a = samples[Math.Clamp(whole - 1, 0, last)],
            b = samples[Math.Clamp(whole, 0, last)],
            c = samples[Math.Clamp(whole + 1, 0, last)],
            d = samples[Math.Clamp(whole + 2, 0, last)];
        return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    }

    /// <summary>Marks the pixels of an area that it veils, or if it is opaque those that it hides.</summary>
    public void AddTo(Mask mask, Region area)
    {
        float least = IsOpaque ? Opacity / 5 : Invisible;
        foreach ((int x, int y) in Near(area))
            if (Enumerable.Range(0, Profiles.Length).Any(channel => OpacityAt(x, y, channel) > least))
                mask[x, y] = true;
    }

    public void Correct(Raster pixels, Region place, Mask mask, float white)
    {
        float veil = IsBright == (pixels.Channels == 4) ? 0 : white;
        foreach ((int x, int y) in Near(place))
        {
            for (int channel = 0; mask[x, y] && channel < pixels.Channels; channel++)
            {
                float opacity = Math.Clamp(OpacityAt(x, y, channel), 0, 1.5f * Opaque);
                ref float value = ref pixels.Plane(channel)[(y - place.Y) * place.Width + x - place.X];
                value = Math.Clamp((value - opacity * veil) / (1 - opacity), 0, 1);
            }
        }
    }

    private float OpacityAt(int x, int y, int channel)
    {
        (int along, int across) = IsVertical ? (y, x) : (x, y);
        return Interpolate(Strengths, (along + 0.5f) / Strip - 0.5f)
            * Interpolate(Profiles[channel], across - Line.Across(along) + Reach);
    }

    /// <summary>The pixels of a region that its profile reaches.</summary>
    private IEnumerable<(int X, int Y)> Near(Region region)
    {
        Region turned = IsVertical ? new(region.Y, region.X, region.Height, region.Width) : region;
        for (int along = turned.X; along < turned.Right; along++)
        {
            int first = (int)MathF.Ceiling(Line.Across(along) - Reach);
            for (int across = Math.Max(turned.Y, first); across < Math.Min(turned.Bottom, first + 2 * Reach); across++)
                yield return IsVertical ? (across, along) : (along, across);
        }
    }
}
