using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Camera;

/// <summary>
/// Hot and dead pixels, and salt and pepper. A lens spreads the light of a star or a catchlight over its neighbours, in every
/// colour. A fault of the sensor or the file stands alone, or has been spread by demosaicing in one colour only.
/// </summary>
internal static class StuckPixels
{
    private const float LeastHeight = 0.1f,
        LeastRise = 0.75f * LeastHeight;

    /// <summary>How many interquartile ranges of its surroundings a fault stands out by; fewer at black or white.</summary>
    private const float Ranges = 4.5f,
        RangesAtTheLimits = 2;

    /// <summary>The share of a peak's height from which what is beside it counts as lit by it.</summary>
    private const float Spill = 0.15f;

    /// <summary>Replaces each fault with the median of its surroundings.</summary>
    /// <param name="channels">In R, G and B, smoothly continued where unknown.</param>
    /// <param name="job">Where to run.</param>
    public static void Mend(Matrix[] channels, Job job)
    {
        // Mending some of a cluster leaves the others standing alone.
        for (int pass = 0, mended = 1; pass < 3 && mended > 0; pass++)
        {
            List<Fault>[] faults = job.Map([.. Enumerable.Range(0, channels.Length)], channel => Find(channels, channel));
            for (int channel = 0; channel < channels.Length; channel++)
                foreach (Fault fault in faults[channel])
                    for (int y = fault.Y - fault.Radius; y <= fault.Y + fault.Radius; y++)
                        channels[channel].Row(y).Slice(fault.X - fault.Radius, 2 * fault.Radius + 1).Fill(fault.Background);
            mended = faults.Sum(found => found.Count) / 8;
        }
    }

    [MethodImpl(Compile.Hot)]
    private static List<Fault> Find(Matrix[] channels, int channel)
    {
        Matrix image = channels[channel];
        List<Fault> faults = [];
        for (int y = 2; y < image.Rows - 2; y++)
        {
            ReadOnlySpan<float> above = image.Row(y - 1),
                row = image.Row(y),
                below = image.Row(y + 1);
            for (int x = 2; x < row.Length - 2; x++)
            {
                while (x + Vector<float>.Count < row.Length - 2 && IsCalm(above[x..], row[(x - 1)..], below[x..]))
                    x += Vector<float>.Count;
                float mean = (above[x] + below[x] + row[x - 1] + row[x + 1]) / 4,
                    rise = Math.Abs(row[x] - mean);
                if (rise < LeastRise)
                    continue;

                // Most of heavy noise gets this far, and is told by its neighbours differing as much.
                float unrest = Math.Min(Math.Abs(above[x] - below[x]), Math.Abs(row[x - 1] - row[x + 1]));
                if (rise > 2 * unrest && Examine(channels, channel, x, y, MathF.CopySign(1, row[x] - mean)) is { } fault)
                    faults.Add(fault);
            }
        }
        return faults;
    }

    /// <summary>Whether no pixel of a register's worth rises far enough. The row starts one pixel earlier.</summary>
    [MethodImpl(Compile.Inline)]
    private static bool IsCalm(ReadOnlySpan<float> above, ReadOnlySpan<float> row, ReadOnlySpan<float> below)
    {
        Vector<float> sum =
            new Vector<float>(above) + new Vector<float>(below) + new Vector<float>(row) + new Vector<float>(row[2..]);
        return Vector.LessThanAll(Vector.Abs(new Vector<float>(row[1..]) - sum * 0.25f), new(LeastRise));
    }

    [MethodImpl(Compile.Hot)]
    private static Fault? Examine(Matrix[] channels, int channel, int x, int y, float sign)
    {
        Matrix image = channels[channel];
        (float background, float range) = RingAround(image, x, y);
        float value = image[y, x],
            height = sign * (value - background);
        if (height < Math.Max(LeastHeight, (value is <= 0 or >= 1 ? RangesAtTheLimits : Ranges) * range))
            return null;

        float lit = Math.Max(Spill * height, 1.5f * range),
            spill = 0;
        int litNeighbours = 0;
        for (int row = y - 1; row <= y + 1; row++)
        {
            for (int column = x - 1; column <= x + 1; column++)
            {
                float rise = (row, column) == (y, x) ? 0 : sign * (image[row, column] - background);
                litNeighbours += rise > lit ? 1 : 0;
                spill += row == y || column == x ? Math.Min(rise, lit) / 4 : 0;
            }
        }
        if (litNeighbours <= 1 && spill < Math.Max(Spill * height, range))
            return new(x, y, 0, background);
        return sign > 0 && IsDemosaiced(channels, channel, x, y, background, height) ? new(x, y, 1, background) : null;
    }

    /// <summary>Whether a peak ends within one pixel, and shows in no other colour.</summary>
    private static bool IsDemosaiced(Matrix[] channels, int channel, int x, int y, float background, float height)
    {
        Matrix image = channels[channel];
        float beyond = Math.Max(Math.Max(image[y - 2, x], image[y + 2, x]), Math.Max(image[y, x - 2], image[y, x + 2]));
        return channels.Length == 3
            && beyond - background < Spill * height
            && channels.All(other => other == image || other[y, x] - RingAround(other, x, y).Median < Spill * height);
    }

    /// <summary>The median and the interquartile range of the 16 pixels that lie two steps away.</summary>
    [MethodImpl(Compile.Hot)]
    private static (float Median, float Range) RingAround(Matrix image, int x, int y)
    {
        Span<float> ring = stackalloc float[16];
        for (int i = 0; i < 4; i++)
        {
            (ring[i], ring[4 + i]) = (image[y - 2, x - 2 + i], image[y - 2 + i, x + 2]);
            (ring[8 + i], ring[12 + i]) = (image[y + 2, x + 2 - i], image[y + 2 - i, x - 2]);
        }
        ring.Sort();
        return ((ring[7] + ring[8]) / 2, ring[12] - ring[3]);
    }

    private readonly record struct Fault(int X, int Y, int Radius, float Background);
}
