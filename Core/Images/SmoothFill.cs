using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Images;

/// <summary>Fills unknown pixels with a membrane stretched over the known ones, from coarse to fine.</summary>
internal static class SmoothFill
{
    private const int Sweeps = 4;

    /// <summary>Replaces every pixel whose entry in known is 0, without reading it. With nothing known, they become 0.</summary>
    public static void Apply(Matrix[] channels, Matrix known, Job job)
    {
        if (!HasUnknown(known))
            return;
        if (known.Rows == 1 && known.Columns == 1)
        {
            foreach (Matrix channel in channels)
                channel[0, 0] = 0;
            return;
        }

        Matrix[] coarse = job.Map(channels, channel => Resampling.Halve(channel, known));
        Apply(coarse, Resampling.Halve(known, known), job);
        job.For(channels.Length, channel => Relax(coarse[channel], known, channels[channel]));
    }

    private static bool HasUnknown(Matrix known)
    {
        for (int y = 0; y < known.Rows; y++)
            if (MemoryMarshal.Cast<float, int>(known.Row(y)).Contains(0))
                return true;
        return false;
    }

    [MethodImpl(Compile.Hot)]
    private static void Relax(Matrix coarse, Matrix known, Matrix image)
    {
        int bottom = image.Rows - 1,
            right = image.Columns - 1;
        for (int sweep = -1; sweep < Sweeps; sweep++)
        {
            for (int y = 0; y <= bottom; y++)
            {
                Span<float> row = image.Row(y),
                    above = image.Row(Math.Max(0, y - 1)),
                    below = image.Row(Math.Min(bottom, y + 1)),
                    coarser = coarse.Row(y / 2);
                ReadOnlySpan<int> isKnown = MemoryMarshal.Cast<float, int>(known.Row(y));
                for (int x = 0, skipped; (skipped = isKnown[x..].IndexOf(0)) >= 0;)
                {
                    x += skipped;
                    int length = isKnown[x..].IndexOfAnyExcept(0),
                        end = length < 0 ? row.Length : x + length;
                    for (; sweep < 0 && x < end; x++)
                        row[x] = coarser[x >> 1];

                    // Each pixel waits for the one before it, so that comes last in the sum.
                    for (float left = row[Math.Max(0, x - 1)]; x < end; x++)
                    {
                        float others = above[x] + below[x] + row[x < right ? x + 1 : x];
                        row[x] = left = float.MultiplyAddEstimate(0.25f, left, 0.25f * others);
                    }
                }
            }
        }
    }
}
