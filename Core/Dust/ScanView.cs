using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust;

/// <summary>A photo as the networks expect it: in RGB, using the whole range, and perhaps reduced.</summary>
/// <param name="Photo">The picture.</param>
/// <param name="Gain">What its values are multiplied by.</param>
/// <param name="Scale">How many of its pixels lie along each side of a cell, which is a pixel of the view.</param>
internal sealed record ScanView(IImageSource Photo, float Gain, double Scale)
{
    /// <summary>The side of the parts in which a photo is worked on.</summary>
    public const int Tile = 512;

    private const int LargeScan = 4_000_000; // In pixels.

    public Region Frame => new(0, 0, CellAt(Photo.Width), CellAt(Photo.Height));

    /// <summary>The view at full size. Little ink is no dark picture, so CMYK takes no gain.</summary>
    public static ScanView Of(IImageSource photo, PhotoSample sample) =>
        new(photo, sample.Windows[0].Colours.Length == 4 ? 1 : sample.Gain, 1);

    /// <summary>Such a scan is softer, so a second look at its dust, or a second pass over it, adds little but time.</summary>
    public static bool IsLarge(IImageSource photo) => Region.Of(photo).Area > LargeScan;

    public static Region PixelsOf(Region cells, double scale)
    {
        return Region.Between(Edge(cells.X), Edge(cells.Y), Edge(cells.Right), Edge(cells.Bottom));

        int Edge(int cell) => (int)Math.Round(cell * scale);
    }

    public static Matrix Brightness(Matrix[] rgb)
    {
        Matrix light = rgb[0].Blank();
        foreach (Matrix channel in rgb)
            Vectors.AddScaled(1 / 3f, channel.All, light.All);
        return light;
    }

    /// <summary>The cells of a region of the photo.</summary>
    public Region CellsOf(Region area) => Region.Between(CellAt(area.X), CellAt(area.Y), CellAt(area.Right), CellAt(area.Bottom));

    /// <summary>The pixels of the photo that some cells hold.</summary>
    public Region InPhoto(Region cells) => PixelsOf(cells, Scale).Intersect(Region.Of(Photo));

    /// <summary>The red, green and blue of a window. Beyond the frame, the last row and column go on.</summary>
    [MethodImpl(Compile.Hot)]
    public Matrix[] Read(Region window, Workspace? workspace, CancellationToken cancellation)
    {
        Region inside = window.Intersect(Frame);
        Matrix[] rgb = [.. Enumerable.Range(0, 3).Select(_ => new Matrix(window.Height, window.Width, workspace))];
        int bands = (int)Math.Min(inside.Height, 1 + InPhoto(inside).Area / (16 * Tile)); // Small reads are cheap to collect.
        foreach (Region cells in inside.Split(1, bands))
        {
            cancellation.ThrowIfCancellationRequested();
            Region source = InPhoto(cells).Grow(Scale % 1 == 0 ? 0 : 1).Intersect(Region.Of(Photo));
            Raster band = Photo.Read(source);
            for (int channel = 0; channel < 3; channel++)
            {
                Span<float> light = Light(band, channel);
                for (int y = cells.Y; y < cells.Bottom; y++)
                {
                    Span<float> row = rgb[channel].Row(y - window.Y);
                    Average(light, source, (inside.X, y), row[..inside.Width]);
                    row[inside.Width..].Fill(row[inside.Width - 1]);
                }
            }
        }
        foreach (Matrix channel in rgb)
            for (int y = inside.Height; y < window.Height; y++)
                channel.Row(y - 1).CopyTo(channel.Row(y));
        return rgb;
    }

    /// <summary>One of red, green and blue. Uses up that channel of a CMYK picture.</summary>
    private static Span<float> Light(Raster pixels, int channel)
    {
        Span<float> values = pixels.Plane(Math.Min(channel, pixels.Channels - 1));
        for (int at = 0; pixels.Channels == 4 && at < values.Length; at++)
            values[at] = (1 - values[at]) * (1 - pixels.Plane(3)[at]);
        return values;
    }

    private int CellAt(int edge) => (int)((edge + 1e-6) / Scale);

    /// <summary>The means over a row of cells. A pixel on a cell's border counts by its share.</summary>
    [MethodImpl(Compile.Hot)]
    private void Average(ReadOnlySpan<float> light, Region source, (int X, int Y) first, Span<float> row)
    {
        double scale = Scale,
            top = first.Y * scale - source.Y;
        Span<float> line = scale == 1 ? row : new float[source.Width];
        for (int y = (int)top; y < Math.Min(source.Height, top + scale); y++)
            AddClipped(Share(y, top), light.Slice(y * source.Width, line.Length), line);
        if (scale == 1)
            return;
        for (int cell = 0; cell < row.Length; cell++)
        {
            double left = (first.X + cell) * scale - source.X;
            (int start, int last) = ((int)left, Math.Min(line.Length, (int)Math.Ceiling(left + scale)) - 1);
            float inner = 0;
            for (int x = start + 1; x < last; x++)
                inner += line[x];
            row[cell] = Share(start, left) * line[start] + inner / (float)scale + Share(last, left) * line[last];
        }

        [MethodImpl(Compile.Inline)]
        float Share(int pixel, double start) =>
            (float)((Math.Min(pixel + 1, start + scale) - Math.Max(pixel, start)) / scale);
    }

    /// <summary>sums += share min(gain pixels, 1), on runs that are not padded.</summary>
    [MethodImpl(Compile.Hot)]
    private void AddClipped(float share, ReadOnlySpan<float> pixels, Span<float> sums)
    {
        ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<float, Vector<float>>(pixels);
        Span<Vector<float>> to = MemoryMarshal.Cast<float, Vector<float>>(sums);
        float gain = Gain;
        for (int at = 0; at < to.Length; at++)
            to[at] += share * Vector.MinNumber(gain * from[at], Vector<float>.One);
        for (int at = to.Length * Vector<float>.Count; at < sums.Length; at++)
            sums[at] += share * float.MinNumber(gain * pixels[at], 1);
    }
}
