using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust;

/// <summary>A photo as the network expects it: in RGB, using the whole range, and reduced by a whole number.</summary>
/// <param name="Photo">The picture.</param>
/// <param name="Gain">What its values are multiplied by.</param>
/// <param name="Scale">How many of its pixels lie along each side of one of the view's.</param>
internal sealed record ScanView(IImageSource Photo, float Gain, int Scale)
{
    private const int LargeScan = 4_000_000; // In pixels.

    public Region Frame => new(0, 0, Photo.Width / Scale, Photo.Height / Scale);

    /// <summary>The view at full size. Little ink is no dark picture, so CMYK takes no gain.</summary>
    public static ScanView Of(IImageSource photo, PhotoSample sample) =>
        new(photo, sample.Windows[0].Colours.Length == 4 ? 1 : sample.Gain, 1);

    /// <summary>Such a scan is softer, so a second look at its dust, or a second pass over it, adds little but time.</summary>
    public static bool IsLarge(IImageSource photo) => Region.Of(photo).Area > LargeScan;

    /// <summary>The red, green and blue of a window. Beyond the frame, the last row and column go on.</summary>
    [MethodImpl(Compile.Hot)]
    public Matrix[] Read(Region window, Workspace workspace, CancellationToken cancellation)
    {
        Region inside = window.Intersect(Frame);
        Matrix[] rgb = [.. Enumerable.Range(0, 3).Select(_ => new Matrix(window.Height, window.Width, workspace))];
        for (int y = 0; y < window.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            int top = Math.Min(window.Y + y, inside.Bottom - 1);
            Raster band = Photo.Read(new Region(inside.X * Scale, top * Scale, inside.Width * Scale, Scale));
            for (int channel = 0; channel < 3; channel++)
            {
                Span<float> row = rgb[channel].Row(y);
                AddMeans(Light(band, channel), row[..inside.Width]);
                row[inside.Width..].Fill(row[inside.Width - 1]);
            }
        }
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

    [MethodImpl(Compile.Hot)]
    private void AddMeans(ReadOnlySpan<float> band, Span<float> row)
    {
        float most = 1f / (Scale * Scale),
            weight = Gain * most;
        for (int line = 0, scale = Scale; line < scale; line++)
            for (int offset = 0; offset < scale; offset++)
                for (int x = 0, at = line * row.Length * scale + offset; x < row.Length; x++, at += scale)
                    row[x] += weight * band[at] < most ? weight * band[at] : most;
    }
}
