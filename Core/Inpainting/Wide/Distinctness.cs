using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// Texture, lines and patterns recur, and a copy of them passes unnoticed. A wheel or a post does not, and a copy of it is seen
/// at once. So a source is handicapped by how far it is from its closest likeness elsewhere.
/// </summary>
internal static class Distinctness
{
    private const int Band = 16,
        Sweeps = 4,
        Radius = 32;

    /// <summary>This share of the sources counts as ordinary, and has no handicap.</summary>
    private const float Ordinary = 0.8f;

    private const float Weight = 0.7f;

    /// <summary>Each pixel's handicap as the centre of a source, in the units of <see cref="TextureLevel.Distance"/>.</summary>
    public static Matrix Of(TextureLevel level, Job job)
    {
        var likenesses = new Match[level.Frame.Area];
        Array.Fill(likenesses, new Match(0, 0, float.MaxValue));
        job.ForRuns(level.Height, Band, (top, rows) => Search(level, likenesses, top, rows));
        float[] distances = Array.ConvertAll(likenesses, likeness => likeness.Cost),
            found = Array.FindAll(distances, distance => distance < float.MaxValue);
        float usual = found.Length == 0 ? 0 : ArrayStatistics.QuantileInplace(found, Ordinary);
        return Matrix
            .From(distances, level.Height, level.Width)
            .Map(distance => distance < float.MaxValue ? Weight * Math.Max(0, distance - usual) : 0);
    }

    /// <summary>PatchMatch among the sources, for one band of rows.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Search(TextureLevel level, Match[] likenesses, int top, int rows)
    {
        (int width, int first, int end) = (level.Width, top * level.Width, (top + rows) * level.Width);
        for (int sweep = 0, step = 1; sweep < Sweeps; sweep++, step = -step)
        {
            for (int at = step > 0 ? first : end - 1; at >= first && at < end; at += step)
            {
                (int y, int x) = Math.DivRem(at, width);
                if (!level.IsSource(x, y))
                    continue;
                ref Match best = ref likenesses[at];
                foreach (int neighbour in (ReadOnlySpan<int>)[at - step, at - step * width])
                    if (neighbour >= first && neighbour < end)
                        Try(level, x, y, likenesses[neighbour], ref best);
                for (int reach = Radius; reach >= 1; reach /= 2)
                    Try(level, x, y, best.Nudged(reach, SplitMix.Of(0, at, reach * Sweeps + sweep)), ref best);
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void Try(TextureLevel level, int x, int y, Match shift, ref Match best)
    {
        bool isElsewhere = Math.Max(Math.Abs(shift.X), Math.Abs(shift.Y)) > TextureLevel.Reach;
        if (isElsewhere && level.IsSource(x + shift.X, y + shift.Y))
        {
            float distance = level.Distance(x, y, level, shift.X, shift.Y, best.Cost);
            best = distance < best.Cost ? shift with { Cost = distance } : best;
        }
    }
}
