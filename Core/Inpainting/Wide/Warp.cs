using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// A mirrored or scaled view of the surroundings, to copy from where that matches better, as along a receding fence (after Barnes
/// and others 2010). It is warped about the hole's middle, so that what lies near the hole stays near.
/// </summary>
/// <param name="Across">The picture's pixels to one of the view's. Negative mirrors it.</param>
/// <param name="Down">The same downwards.</param>
/// <param name="Penalty">
/// The factor on the cost of its patches. Resampled ones are softer, which alone makes them match better.
/// </param>
internal readonly record struct Warp(float Across, float Down, float Penalty)
{
    private const int Taps = 4;

    public static Warp[] All { get; } = [new(1, 1, 1), new(-1, 1, 1.7f), new(0.8f, 0.8f, 2.2f), new(1.25f, 1.25f, 2.2f)];

    public Warp Inverse => new(1 / Across, 1 / Down, Penalty);

    /// <summary>The pixel of the picture that is nearest to one of the view, given the corner about which it is warped.</summary>
    [MethodImpl(Compile.Inline)]
    public (int X, int Y) Origin(int x, int y, (int X, int Y) pivot) =>
        ((int)(pivot.X + (x + 0.5f - pivot.X) * Across), (int)(pivot.Y + (y + 0.5f - pivot.Y) * Down));

    /// <summary>
    /// The view of a level. A pixel is known, or may be copied, only if that holds for all that it is made from.
    /// </summary>
    public TextureLevel Of(TextureLevel level, Job job)
    {
        (int First, float[] Weights)[] columns = Resamplers(level.Width, level.Pivot.X, Across),
            rows = Resamplers(level.Height, level.Pivot.Y, Down);
        (float[] pixels, byte[] shares) = (new float[level.Pixels.Length], new byte[level.Frame.Area]);
        job.For(level.Height, [MethodImpl(Compile.Hot)] (y) =>
        {
            for (int x = 0, at = y * level.Width; x < level.Width; x++, at++)
                if (Resample(level, columns[x], rows[y], pixels.AsSpan(at * level.Channels, level.Channels)))
                    shares[at] = TextureLevel.Whole;
        });
        return new TextureLevel(level.Width, pixels, shares, job);
    }

    private static (int First, float[] Weights)[] Resamplers(int length, int pivot, float scale) =>
        [
            .. Enumerable.Range(0, length).Select(at =>
            {
                float place = pivot + (at + 0.5f - pivot) * scale - 0.5f;
                int taps = Math.Abs(scale) == 1 ? 1 : Taps,
                    first = (int)MathF.Floor(place) - (taps - 1) / 2;
                return (first, Enumerable.Range(first, taps).Select(tap => Resampling.CatmullRom(tap - place)).ToArray());
            }),
        ];

    [MethodImpl(Compile.Hot)]
    private static bool Resample(
        TextureLevel level,
        (int First, float[] Weights) columns,
        (int First, float[] Weights) rows,
        Span<float> pixel
    )
    {
        for (int row = 0; row < rows.Weights.Length; row++)
        {
            for (int column = 0; column < columns.Weights.Length; column++)
            {
                if (!level.MayCopy(columns.First + column, rows.First + row))
                    return false;
                ReadOnlySpan<float> tap = level.Pixel(columns.First + column, rows.First + row);
                for (int channel = 0; channel < pixel.Length; channel++)
                    pixel[channel] += rows.Weights[row] * columns.Weights[column] * tap[channel];
            }
        }
        return true;
    }
}
