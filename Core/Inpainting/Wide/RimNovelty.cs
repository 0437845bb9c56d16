using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// What lay behind a hole mostly shows somewhere on its rim. So a source is handicapped by its colours that are unlike any there,
/// which keeps a black thing nearby off a plain wall.
/// </summary>
internal static class RimNovelty
{
    private const int MostRimColours = 192,
        Side = 2 * TextureLevel.Reach + 1;

    /// <summary>How far the rim reaches from the hole, in pixels of the level.</summary>
    private const float RimWidth = 1.5f;

    /// <summary>A colour this near to one of the rim's is not new.</summary>
    private const float Tolerance = 0.06f;

    /// <summary>A new colour counts this many times what the same difference would within a match.</summary>
    private const float Weight = 2;

    /// <summary>Each pixel's handicap as the centre of a source, in the units of <see cref="TextureLevel.Distance"/>.</summary>
    public static Matrix Of(TextureLevel level, Job job)
    {
        Region area = level.Area;
        Matrix distances = Distances.To(level.Known(), 0, job.Cancellation),
            novelty = new(level.Height, level.Width);
        (int X, int Y)[] rim =
        [
            .. from y in Enumerable.Range(0, area.Height)
            from x in Enumerable.Range(0, area.Width)
            where distances[y, x] is > 0 and <= RimWidth
            select (area.X + x, area.Y + y),
        ];
        int step = 1 + rim.Length / MostRimColours;
        float[] colours =
            [.. rim.Where((_, at) => at % step == 0).SelectMany(at => level.Pixel(at.X, at.Y)[..level.Colours].ToArray())];
        job.For(rim is [] ? 0 : level.Height, y =>
        {
            for (int x = 0; x < level.Width; x++)
                novelty[y, x] = Side * Side * Weight * Excess(level.Pixel(x, y)[..level.Colours], colours);
        });
        return Resampling.BoxMean(novelty, TextureLevel.Reach);
    }

    /// <summary>The square of how far a colour lies beyond the tolerance from the nearest of some others.</summary>
    [MethodImpl(Compile.Hot)]
    private static float Excess(ReadOnlySpan<float> colour, ReadOnlySpan<float> others)
    {
        float least = float.MaxValue;
        for (; !others.IsEmpty && least > Tolerance * Tolerance; others = others[colour.Length..])
        {
            float distance = 0;
            for (int channel = 0; channel < colour.Length; channel++)
                distance += (colour[channel] - others[channel]) * (colour[channel] - others[channel]);
            least = Math.Min(least, distance);
        }
        float excess = Math.Max(0, MathF.Sqrt(least) - Tolerance);
        return excess * excess;
    }
}
