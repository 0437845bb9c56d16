using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore;

/// <summary>
/// Pixels in memory: one plane of floats per channel, row by row, where 0 is black and 1 is white. <see cref="Restorer"/> refuses
/// one that holds NaN or infinity, except under the mask of a fill.
/// </summary>
public sealed class Raster : IImageSource
{
    private readonly float[][] planes;

    /// <summary>Makes a picture that is black and, if it has alpha, transparent.</summary>
    /// <param name="width">The number of columns.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="channels">1 for grey, 3 for RGB or 4 for CMYK.</param>
    /// <param name="hasAlpha">Whether there is also a plane of opacities. Colours are not multiplied by it.</param>
    public Raster(int width, int height, int channels, bool hasAlpha = false)
    {
        Limits.CheckImage(width, height);
        if (channels is not (1 or 3 or 4))
            throw new ArgumentOutOfRangeException(nameof(channels), channels, "A picture has 1, 3 or 4 channels.");
        (Width, Height, Channels) = (width, height, channels);
        planes = new float[channels + (hasAlpha ? 1 : 0)][];
        for (int plane = 0; plane < planes.Length; plane++)
            planes[plane] = new float[width * height];
    }

    /// <inheritdoc/>
    public int Width { get; }

    /// <inheritdoc/>
    public int Height { get; }

    /// <summary>The number of colour channels, without alpha.</summary>
    public int Channels { get; }

    /// <summary>Whether there is a plane of opacities.</summary>
    public bool HasAlpha => planes.Length > Channels;

    /// <summary>The opacities, or nothing if the picture has none.</summary>
    public Span<float> Alpha => HasAlpha ? planes[Channels] : default;

    /// <summary>One colour channel.</summary>
    public Span<float> Plane(int channel) => planes.AsSpan(0, Channels)[channel];

    /// <inheritdoc/>
    public Raster Read(Region region)
    {
        region.ThrowIfOutside(this);
        Raster part = Blank(region);
        part.Paste(region, this, Region.Of(this));
        return part;
    }

    internal static Raster From(params Matrix[] channels)
    {
        var raster = new Raster(channels[0].Columns, channels[0].Rows, channels.Length);
        for (int channel = 0; channel < channels.Length; channel++)
            channels[channel].CopyTo(raster.planes[channel]);
        return raster;
    }

    /// <summary>
    /// Refuses a raster that holds NaN or infinity, which would spread. Other sources pass: they are read only where needed.
    /// </summary>
    /// <param name="picture">Any picture that a caller gave.</param>
    /// <param name="name">What to call it, such as "image".</param>
    /// <param name="unread">The pixels whose values have no influence.</param>
    internal static void ThrowIfNotFinite(IImageSource? picture, string name, Mask? unread = null)
    {
        if (picture is not Raster raster)
            return;
        foreach ((int index, float[] plane) in raster.planes.Index())
        {
            for (int at = NextNotFinite(plane, 0); at < plane.Length; at = NextNotFinite(plane, at + 1))
            {
                (int y, int x) = Math.DivRem(at, raster.Width);
                if (unread?[x, y] == true)
                    continue;
                string value = float.IsNaN(plane[at]) ? "NaN" : "infinity",
                    channel = index < raster.Channels ? $"channel {index}" : "alpha";
                throw new RestoreException($"The {name} holds {value} at pixel ({x}, {y}), in {channel}.");
            }
        }
    }

    /// <summary>An empty picture with these channels and a region's size.</summary>
    internal Raster Blank(Region region) => new(region.Width, region.Height, Channels, HasAlpha);

    /// <summary>Copies the marked pixels of another picture that lies in the same place.</summary>
    internal void Paste(Region place, Raster other, Mask marks)
    {
        for (int y = place.Y, at = 0; y < place.Bottom; y++)
            for (int x = place.X; x < place.Right; x++, at++)
                for (int plane = 0; plane < planes.Length && marks[x, y]; plane++)
                    planes[plane][at] = other.planes[plane][at];
    }

    /// <summary>Copies the pixels that two pictures share, given where each of them lies.</summary>
    internal void Paste(Region here, Raster other, Region there)
    {
        Region shared = here.Intersect(there),
            to = shared.Within(here),
            from = shared.Within(there);
        for (int plane = 0; !shared.IsEmpty && plane < planes.Length; plane++)
        {
            for (int y = 0; y < shared.Height; y++)
            {
                Array.Copy(
                    other.planes[plane],
                    (from.Y + y) * other.Width + from.X,
                    planes[plane],
                    (to.Y + y) * Width + to.X,
                    shared.Width
                );
            }
        }
    }

    /// <summary>The plane's length if there is none. Zero times a value is zero only if the value is finite.</summary>
    [MethodImpl(Compile.Hot)]
    private static int NextNotFinite(float[] plane, int at)
    {
        while (at <= plane.Length - Vector<float>.Count && new Vector<float>(plane, at) * 0f == Vector<float>.Zero)
            at += Vector<float>.Count;
        while (at < plane.Length && float.IsFinite(plane[at]))
            at++;
        return at;
    }
}
