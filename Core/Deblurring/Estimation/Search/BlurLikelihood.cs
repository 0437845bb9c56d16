using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving.Similarity;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// Judges kernels by how likely they make a photo's power spectrum (Whittle). It needs no sharp picture, so it favours no kernel
/// for having been fitted to one, and it is sensitive to where a kernel's response is zero.
/// </summary>
internal sealed class BlurLikelihood
{
    private const int Sectors = 12;

    // Finer detail says little about a blur, and much about the camera.
    private const float CyclesPerPixel = 0.28f,
        CyclesPerKernel = 10;

    /// <summary>A tone curve, JPEG and a blur that varies across the frame fill a kernel's zeros by this share.</summary>
    private const float Leak = 0.15f;

    // What is not known of a photo, and is fitted: how fast its detail falls off, what share of it escaped the blur, as the rim
    // of a clipped lamp does, and its noise. That may be white, clumped by demosaicing, or below the finest detail.
    private static readonly float[] Slopes = [1.8f, 2.3f, 2.8f, 3.3f],
        Escapes = [0, 0.01f];
    private static readonly Func<float, float>[] Noises = [_ => 1, f => 1.4f / (f * f + 0.1f), _ => 0.3f];

    private readonly Job job;
    private readonly List<(int U, int V)>[] sectors = [.. Enumerable.Range(0, Sectors).Select(_ => new List<(int, int)>())];

    // One row for each sector. Powers are in units of that just beyond the highest frequency.
    private readonly Matrix powers;
    private readonly Matrix[] falloffs,
        noises;
    private readonly double sharpCost;
    private readonly int side,
        rippleRadius;

    /// <param name="grey">The blurred picture, at least 16 pixels a side.</param>
    /// <param name="kernelSide">The size of the kernels to judge.</param>
    /// <param name="job">For cancellation.</param>
    [MethodImpl(Compile.Hot)]
    public BlurLikelihood(Matrix grey, int kernelSide, Job job)
    {
        side = Math.Min(StripFft.FastLength(Math.Max(96, 4 * kernelSide)), Math.Min(grey.Rows, grey.Columns));
        while (StripFft.FastLength(side) != side)
            side--;
        this.job = job.WithThreads(1);
        float highest = Math.Min(CyclesPerPixel, CyclesPerKernel / kernelSide);
        var fft = new Fft(side, side, grey.Workspace);
        Matrix power = MeanPower(grey, fft, this.job),
            radii = fft.Tabulate((u, v) => float.Hypot(u, v) / highest);

        // The lowest frequencies stay in, although they are few: without them, a far too wide kernel costs nothing.
        List<float> finest = [];
        for (int u = 0; u < side; u++)
        {
            for (int v = 0; v < power.Columns; v++)
            {
                if (radii[u, v] is > 1 and < 1.3f)
                    finest.Add(power[u, v]);
                else if (radii[u, v] <= 1 && radii[u, v] * highest > 1.5f / side)
                    sectors[(int)(float.Atan2Pi(v, 2 * u > side ? u - side : u) * Sectors + 0.5f) % Sectors].Add((u, v));
            }
        }
        finest.Sort();
        float unit = Math.Max(1e-8f, finest[finest.Count / 2]);
        powers = BySector(power, value => value / unit);
        falloffs = Array.ConvertAll(Slopes, slope => BySector(radii, f => MathF.Pow(f, -slope)));
        noises = Array.ConvertAll(Noises, noise => BySector(radii, noise, padding: 1));
        (rippleRadius, sharpCost) = (Math.Max(1, 3 * side / (2 * Math.Max(24, kernelSide))), Cost(BySector(radii, _ => 1)));
    }

    /// <summary>How much likelier the spectrum is with the kernel than with no blur.</summary>
    public double Gain(BlurKernel kernel) =>
        WorkspacePool.Lend(workspace =>
        {
            Matrix gain = Periodogram.Gain(kernel, new Fft(side, side, workspace), job);
            Vectors.AddScaled(Leak, Resampling.BoxMean(gain, rippleRadius).All, gain.All);
            return sharpCost - Cost(BySector(gain, value => value, workspace: workspace));
        });

    private static Matrix MeanPower(Matrix grey, Fft fft, Job job)
    {
        int side = fft.Width;
        Matrix power = fft.NewSpectrum().Real;
        int[] tops = PatchSearch.Starts(grey.Rows, 0, side, side / 2),
            lefts = PatchSearch.Starts(grey.Columns, 0, side, side / 2);
        float share = 1f / (tops.Length * lefts.Length);
        foreach (int top in tops)
            foreach (int left in lefts)
                Vectors.AddScaled(share, Periodogram.Of(grey.Crop(top, left, side, side), fft, job).All, power.All);
        return power;
    }

    [MethodImpl(Compile.Hot)]
    private Matrix BySector(Matrix table, Func<float, float> function, float padding = 0, Workspace? workspace = null)
    {
        var rows = new Matrix(Sectors, sectors.Max(sector => sector.Count), workspace);
        rows.All.Fill(padding);
        for (int sector = 0; sector < Sectors; sector++)
            for (int i = 0; i < sectors[sector].Count; i++)
                rows[sector, i] = function(table[sectors[sector][i].U, sectors[sector][i].V]);
        return rows;
    }

    /// <summary>
    /// The least mean of log S + P / S for S = c (|K|^2 + escape) / f^slope + noise. Photos differ in how much detail runs each
    /// way, so c is fitted in each sector of directions.
    /// </summary>
    private double Cost(Matrix gain)
    {
        Matrix shape = gain.Blank();
        double least = double.MaxValue;
        foreach (Matrix falloff in falloffs)
        {
            foreach (float escape in Escapes)
            {
                Vectors.Multiply(gain.All, falloff.All, shape.All);
                Vectors.AddScaled(escape, falloff.All, shape.All);
                foreach (Matrix noise in noises)
                    least = Math.Min(least, Enumerable.Range(0, Sectors).Sum(sector => SectorCost(sector, shape, noise)));
            }
        }
        return least / sectors.Sum(sector => sector.Count);
    }

    [MethodImpl(Compile.Hot)]
    private double SectorCost(int sector, Matrix shapes, Matrix floors)
    {
        ReadOnlySpan<Vector<float>> shape = Vectors.Of(shapes.Band(sector, 1)),
            noise = Vectors.Of(floors.Band(sector, 1)),
            power = Vectors.Of(powers.Band(sector, 1));

        // Fisher scoring for c.
        float scale = 1;
        for (int round = 0; round < 4; round++)
        {
            (Vector<float> numerator, Vector<float> denominator) = (default, new(1e-20f));
            for (int i = 0; i < shape.Length; i++)
            {
                Vector<float> expected = scale * shape[i] + noise[i],
                    weight = shape[i] / (expected * expected);
                (numerator, denominator) = (numerator + weight * (power[i] - noise[i]), denominator + weight * shape[i]);
            }
            scale = Math.Max(1e-4f, Vector.Sum(numerator) / Vector.Sum(denominator));
        }

        Vector<float> cost = default;
        for (int i = 0; i < shape.Length; i++)
            cost += Vector.Log(scale * shape[i] + noise[i]) + power[i] / (scale * shape[i] + noise[i]);
        return Vector.Sum(cost);
    }
}
