using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust.Scratches;

/// <summary>
/// A band of a photo, cut into strips across the film's direction of travel, and each strip averaged along that direction. Grain
/// averages out, and a scratch does not. Each matrix has a row for each strip, and a column for each pixel across the band.
/// </summary>
internal sealed class StripMeans
{
    /// <param name="view">The photo at full size.</param>
    /// <param name="band">The part to read, which reaches from edge to edge.</param>
    /// <param name="isVertical">Whether the film travels up and down.</param>
    /// <param name="job">The threads to use.</param>
    public StripMeans(ScanView view, Region band, bool isVertical, Job job)
    {
        (int length, int breadth) = isVertical ? (band.Height, band.Width) : (band.Width, band.Height);
        (IsVertical, Start, Length, Strip) = (isVertical, isVertical ? band.X : band.Y, length, length < 2048 ? 16 : 32);
        int channels = view.Photo.Read(new Region(0, 0, 1, 1)).Channels;
        Channels = [.. Enumerable.Range(0, channels).Select(_ => new Matrix(length / Strip, breadth))];
        int pieces = (breadth + ScanView.Tile - 1) / ScanView.Tile;
        job.For(Count * pieces, index =>
        {
            (int strip, int first) = (index / pieces, index % pieces * ScanView.Tile);
            int count = Math.Min(ScanView.Tile, breadth - first);
            Raster pixels = view.Photo.Read(
                isVertical ? new(Start + first, strip * Strip, count, Strip) : new(strip * Strip, Start + first, Strip, count)
            );
            for (int channel = 0; channel < channels; channel++)
                Average(pixels.Plane(channel), view.Gain, Channels[channel].Row(strip).Slice(first, count));
        });
        Light = Channels[0].Blank();
        foreach (Matrix channel in Channels)
            Vectors.AddScaled(1f / channels, channel.All, Light.All);
    }

    public bool IsVertical { get; }

    /// <summary>Where the band starts in the photo, across the film.</summary>
    public int Start { get; }

    /// <summary>Of the film, in pixels.</summary>
    public int Length { get; }

    /// <summary>The length of film in each strip, in pixels.</summary>
    public int Strip { get; }

    public int Count => Channels[0].Rows;

    /// <summary>The photo's channels times its gain. Inks are inverted, so that 1 is always white.</summary>
    public Matrix[] Channels { get; }

    /// <summary>The mean of the channels.</summary>
    public Matrix Light { get; }

    /// <summary>The column at which a line passes through the middle of a strip.</summary>
    public float Crossing(FilmLine line, int strip) => line.Across((strip + 0.5f) * Strip - 0.5f) - Start;

    [MethodImpl(Compile.Hot)]
    private void Average(ReadOnlySpan<float> pixels, float gain, Span<float> means)
    {
        (int stepAlong, int stepAcross) = IsVertical ? (means.Length, 1) : (1, Strip);
        for (int across = 0, strip = Strip; across < means.Length; across++)
        {
            float sum = 0;
            for (int along = 0; along < strip; along++)
                sum += pixels[across * stepAcross + along * stepAlong];
            means[across] = Channels.Length == 4 ? 1 - sum / strip : gain * sum / strip;
        }
    }
}
