using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.Statistics;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Camera;

/// <summary>
/// The 8x8 blocks of a photo that can show its noise, at one scale, with their power in each ring of frequencies. Each ring is
/// cut in two halves. Noise in one says nothing of the other, so a block that is chosen for being flat in one half gives an
/// unbiased measure in the other (after Ponomarenko and others 2007).
/// </summary>
internal sealed class NoiseBlocks
{
    /// <summary>Ring r lies at r + 1 sixteenths of a cycle per pixel.</summary>
    public const int Rings = 8;

    /// <summary>Fewer blocks than this say nothing.</summary>
    public const int Fewest = 24;

    private const int Side = BlockCosines.Side;
    private const float NearlyAsFlat = 1.5f;

    /// <summary>So many blocks are enough to tell what is flat.</summary>
    private const int MostRanked = 8192;

    /// <summary>How much each ring tells of texture. The lowest also holds gradients, and the highest little but noise.</summary>
    private static readonly float[] Telling = [0.3f, 1, 1, 1, 1, 0.5f, 0.5f, 0.5f];

    private static readonly Matrix Pooling = TabulatePooling();

    private readonly float[] brightness;
    private readonly int[] all;

    // For each channel, a row per block: the mean power of each ring in one half, and then in the other.
    private readonly Matrix[] powers;

    /// <param name="windows">Parts of the photo, in opponent colours, each with 1 where a pixel can show noise.</param>
    /// <param name="stride">The distance between blocks.</param>
    /// <param name="job">Where to run.</param>
    public NoiseBlocks((Planes Colours, Matrix Usable)[] windows, int stride, Job job)
    {
        int[][] corners = job.Map(windows, window => Corners(window.Usable, stride));
        brightness = new float[corners.Sum(own => own.Length)];
        all = [.. Enumerable.Range(0, Count)];
        powers = [.. windows[0].Colours.Select(_ => new Matrix(Count, 2 * Rings))];
        job.For(windows.Length, index =>
            Describe(windows[index].Colours.In(ColourSpace.Opponent), corners[index], corners[..index].Sum(own => own.Length))
        );
    }

    public int Count => brightness.Length;

    public int Channels => powers.Length;

    /// <summary>Each block's mean, from 0 to 1.</summary>
    public ReadOnlySpan<float> Brightness => brightness;

    /// <summary>Divides each block by a factor that follows its brightness.</summary>
    [MethodImpl(Compile.Hot)]
    public void Level(Func<float, float> factor)
    {
        for (int block = 0; block < Count; block++)
        {
            float divisor = factor(brightness[block]);
            foreach (Matrix channel in powers)
                Vectors.Scale(1 / (divisor * divisor), channel.Row(block));
        }
    }

    /// <summary>The mean power of each ring in the flattest blocks.</summary>
    /// <param name="channel">Which to measure.</param>
    /// <param name="share">The share of the blocks to take, with all that are nearly as flat.</param>
    /// <param name="expected">A guess at the result, which makes the rings comparable; null to take two rounds.</param>
    /// <param name="among">The blocks to choose from; null for all.</param>
    [MethodImpl(Compile.Hot)]
    public float[] Floor(int channel, float share, float[]? expected = null, int[]? among = null)
    {
        among ??= all;
        expected ??= Floor(channel, share, [.. Enumerable.Repeat(1f, Rings)], among);
        Vector256<float> floor = Vector256.Create(1e-12f);
        for (int half = 0; half < 2; half++)
        {
            int[] flat = Flattest(channel, half, share, expected, among);
            foreach (int block in flat)
                floor += Powers(channel, block, 1 - half) * (0.5f / flat.Length);
        }
        float[] rings = new float[Rings];
        floor.CopyTo(rings);
        return rings;
    }

    /// <summary>The blocks whose luma is flattest, or nearly as flat.</summary>
    public int[] Plain(float share) => Flattest(0, 0, share, Floor(0, share), all);

    [MethodImpl(Compile.Hot)]
    private int[] Flattest(int channel, int half, float share, float[] expected, int[] among)
    {
        Vector256<float> weights = Vector256.Create(Telling) / Vector256.Create(expected);
        int step = 1 + among.Length / MostRanked;
        float[] unrest = new float[among.Length],
            ranked = new float[(among.Length + step - 1) / step];
        for (int i = 0; i < among.Length; i++)
            unrest[i] = Vector256.Dot(weights, Powers(channel, among[i], half));
        for (int i = 0; i < ranked.Length; i++)
            ranked[i] = unrest[i * step];
        float limit =
            NearlyAsFlat * ArrayStatistics.QuantileInplace(ranked, Math.Max(share, Math.Min(0.5, Fewest / 2.0 / among.Length)));
        List<int> flat = [];
        for (int i = 0; i < among.Length; i++)
            if (unrest[i] <= limit)
                flat.Add(among[i]);
        return [.. flat];
    }

    [MethodImpl(Compile.Inline)]
    private Vector256<float> Powers(int channel, int block, int half) =>
        Vector256.Create<float>(powers[channel].Row(block)[(half * Rings)..]);

    [MethodImpl(Compile.Hot)]
    private static int[] Corners(Matrix usable, int stride)
    {
        Matrix unusable = usable.Filled(1);
        Vectors.AddScaled(-1, usable.All, unusable.All);
        List<int> corners = [];
        for (int y = 0; y + Side <= usable.Rows; y += stride)
            for (int x = 0; x + Side <= usable.Columns; x += stride)
                if (!unusable.HasAny(y, x, Side))
                    corners.Add(y * usable.Stride + x);
        return [.. corners];
    }

    /// <summary>Maps squared coefficients to the mean of each half ring. The halves alternate as on a chessboard.</summary>
    private static Matrix TabulatePooling()
    {
        static int Pool(int i) => (i % Side + i / Side) % 2 * Rings + Math.Min(Rings, (int)(BlockCosines.Radius(i) + 0.5f)) - 1;
        var pooling = new Matrix(BlockCosines.Count, 2 * Rings);
        foreach (IGrouping<int, int> pool in Enumerable.Range(1, BlockCosines.Count - 1).GroupBy(Pool))
            foreach (int coefficient in pool)
                pooling[coefficient, pool.Key] = 1f / pool.Count();
        return pooling;
    }

    [MethodImpl(Compile.Hot)]
    private void Describe(Matrix[] channels, int[] corners, int first)
    {
        if (corners.Length == 0)
            return;
        using WorkspacePool.Lease lease = WorkspacePool.Rent();
        Matrix patches = new(corners.Length, BlockCosines.Count, lease.Workspace),
            coefficients = patches.Blank();
        for (int channel = 0; channel < channels.Length; channel++)
        {
            PatchRows.Gather(channels[channel], corners, Side, patches);
            if (channel == 0) // What was taken from a patch is its mean.
                for (int i = 0; i < corners.Length; i++)
                    brightness[first + i] = (channels[0].All[corners[i]] - patches[i, 0]) / Opponent.White(channels.Length);
            MatrixProduct.Set(patches.View, BlockCosines.Basis.View, coefficients.View);
            Vectors.Multiply(coefficients.All, coefficients.All, coefficients.All);
            MatrixProduct.Set(coefficients.View, Pooling.View, powers[channel].View.Band(first, corners.Length));
        }
    }
}
