using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Softness;

/// <summary>
/// What tells of the blur in one grey window: how its spectrum falls, and how steep its edges are at four scales and in four
/// directions (after Delbracio and others 2021). Training/softness_windows.py does the same.
/// </summary>
internal static class WindowStatistics
{
    public const int Side = 48;

    private const int Rings = Side / 2,
        MostPasses = 5,
        InnerSide = Side - 2 * (MostPasses + 1);

    /// <summary>About what rounding to 8 bits leaves.</summary>
    private const float Floor = 1e-3f;

    /// <summary>Of a 3x3 mean, before edges are measured.</summary>
    private static readonly int[] Passes = [0, 1, 2, MostPasses];

    /// <summary>Their limits, in cycles per window.</summary>
    private static readonly int[] Bands = [2, 4, 7, 11, 16, 24];

    private static readonly (int X, int Y)[] Directions = [(1, 0), (0, 1), (1, 1), (-1, 1)];
    private static readonly Matrix[] SpectralMeans = TabulateMeans();

    /// <summary>All but the last two values are relative to the window's contrast. Uses the window up.</summary>
    public static float[] Of(Matrix window, Fft fft, Job job)
    {
        float brightness = (float)window.Mean(),
            contrast = MathF.Log(Deviation(window, brightness) + Floor);
        float[] edges = [.. Edges(window).Select(size => MathF.Log(size + Floor) - contrast)];
        Matrix amplitudes = Periodogram.Of(window, fft, job);
        ToLogAmplitudes(amplitudes, contrast);
        IEnumerable<float> spectrum = SpectralMeans.Select(weights => (float)Vectors.Dot(weights.All, amplitudes.All));
        return [.. spectrum, .. edges, contrast, brightness];
    }

    [MethodImpl(Compile.Hot)]
    private static float Deviation(Matrix window, float mean)
    {
        double sum = 0;
        for (int y = 0; y < Side; y++)
            foreach (float value in window.Row(y))
                sum += (value - mean) * (value - mean);
        return (float)Math.Sqrt(sum) / Side;
    }

    [MethodImpl(Compile.Hot)]
    private static void ToLogAmplitudes(Matrix power, float contrast)
    {
        foreach (ref Vector<float> value in Vectors.Of(power.All))
            value = Vector.Log(value + new Vector<float>(Floor * Floor)) / 2 - new Vector<float>(contrast);
    }

    private static List<float> Edges(Matrix window)
    {
        List<float> sizes = [];
        (Matrix smooth, Matrix? finer) = (window, null);
        for (int passes = 0; passes <= MostPasses; passes++)
        {
            smooth = passes == 0 ? smooth : Resampling.BoxMean(smooth, 1);
            if (!Passes.Contains(passes))
                continue;
            foreach ((int x, int y) in Directions)
                AddSizes(smooth, x, y, smooth, sizes);
            if (finer is not null)
                AddSizes(finer, 0, 0, smooth, sizes);
            finer = smooth;
        }
        return sizes;
    }

    /// <summary>The greatest and the mean difference of a shifted picture from another, where no smoothing met the rim.</summary>
    [MethodImpl(Compile.Hot)]
    private static void AddSizes(Matrix shifted, int across, int down, Matrix other, List<float> sizes)
    {
        const int First = (Side - InnerSide) / 2;
        (float greatest, float sum) = (0, 0);
        for (int y = First; y < First + InnerSide; y++)
        {
            ReadOnlySpan<float> from = shifted.Row(y + down).Slice(First + across, InnerSide),
                to = other.Row(y).Slice(First, InnerSide);
            for (int x = 0; x < from.Length; x++)
            {
                float difference = Math.Abs(from[x] - to[x]);
                sum += difference;
                if (difference > greatest)
                    greatest = difference;
            }
        }
        sizes.Add(greatest);
        sizes.Add(sum / (InnerSide * InnerSide));
    }

    /// <summary>Weights on a periodogram: the mean of each ring, and how each band varies with the direction.</summary>
    private static Matrix[] TabulateMeans()
    {
        List<Matrix> means = [];
        for (int ring = 1; ring <= Rings; ring++)
            means.Add(Weights(ring - 0.5f, ring < Rings ? ring + 0.5f : Side, wave: null));
        Func<float, float>[] waves =
            [angle => MathF.Cos(2 * angle), angle => MathF.Sin(2 * angle), angle => MathF.Cos(4 * angle)];
        for (int band = 1; band < Bands.Length; band++)
            foreach (Func<float, float> wave in waves)
                means.Add(Weights(Bands[band - 1], Bands[band], wave));
        return [.. means];
    }

    /// <summary>For the mean between two radii, or for its covariance with a function of the direction.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Weights(float least, float beyond, Func<float, float>? wave)
    {
        Matrix members = new(Side, Side / 2 + 1),
            weights = members.Blank();
        for (int across = -Side / 2; across < Side / 2; across++)
        {
            for (int down = across > 0 ? 0 : 1, row = (across + Side) % Side; down < Side / 2; down++)
            {
                float radius = MathF.Sqrt(across * across + down * down);
                if (radius >= least && radius < beyond)
                    (members[row, down], weights[row, down]) = (1, wave?.Invoke(MathF.Atan2(down, across)) ?? 1);
            }
        }
        float count = (float)Vectors.Dot(members.All, members.All),
            mean = wave is null ? 0 : (float)Vectors.Dot(weights.All, members.All) / count;
        Vectors.Combine(1 / count, weights.All, -mean / count, members.All, weights.All);
        return weights;
    }
}
