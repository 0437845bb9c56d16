using PatchRestore.Numerics.Algebra;

namespace PatchRestore;

/// <summary>Pixels in memory: one plane of floats per channel, row by row, where 0 is black and 1 is white.</summary>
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
}
