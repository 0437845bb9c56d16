using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// Judges kernels by their results. The photo is filtered twice with equal gains, once undoing the kernel's phase and once not.
/// Both results have one power spectrum, but the right phase gathers each smeared edge into a step, and any other scatters it.
/// A kernel that is far too wide can draw steps too, but it rings beyond the tones of the photo.
/// </summary>
internal sealed class PhaseCoherence
{
    private const float Damping = 0.07f; // Of the gradient, in a Wiener filter.
    private const int BlocksAcross = 6;

    private readonly Job job;
    private readonly (int Rows, int Columns) size;
    private readonly Spectrum blurred;
    private readonly Matrix laplacian;
    private readonly Region inner;
    private readonly float darkest,
        brightest,
        contrast;

    /// <param name="grey">The blurred picture, at least 16 pixels a side.</param>
    /// <param name="kernelSide">The size of the kernels to judge.</param>
    /// <param name="job">For cancellation.</param>
    public PhaseCoherence(Matrix grey, int kernelSide, Job job)
    {
        Matrix canvas = PeriodicGradient.Bridged(grey, kernelSide);
        (this.job, size) = (job.WithThreads(1), (canvas.Rows, canvas.Columns));
        var fft = new Fft(size.Rows, size.Columns);
        (blurred, laplacian) = (fft.Forward(canvas, this.job), PeriodicGradient.Gain(fft));
        inner = new Region(0, 0, grey.Columns, grey.Rows).Grow(
            -Math.Min(3 + kernelSide / 2, Math.Min(grey.Rows, grey.Columns) / 4)
        );
        (darkest, brightest, contrast) = Tones(grey.Crop(inner.Y, inner.X, inner.Height, inner.Width));
    }

    /// <summary>The right kernel gathers much and overshoots little.</summary>
    public (double Gathering, double Overshoot) Of(BlurKernel kernel) =>
        WorkspacePool.Lend(workspace => Of(kernel, new Fft(size.Rows, size.Columns, workspace)));

    private (double Gathering, double Overshoot) Of(BlurKernel kernel, Fft fft)
    {
        Spectrum filtered = kernel.Response(fft, job);
        Matrix power = filtered.Power(),
            gains = power.Clone();
        Vectors.AddScaled(Damping, laplacian.All, gains.All);
        Vectors.Invert(1e-9f, gains.All);
        filtered.SetProduct(filtered, blurred, conjugate: true);
        filtered.Filter(gains);
        Matrix restored = fft.NewImage(),
            unphased = fft.NewImage();
        fft.Inverse(filtered, restored, job);

        filtered.Clear();
        filtered.AddScaled(1, blurred);
        filtered.Filter(gains);
        filtered.Filter(power.Map(MathF.Sqrt));
        fft.Inverse(filtered, unphased, job);
        return (Gathering(GradientEnergy(unphased), GradientEnergy(restored)), Overshoot(restored));
    }

    [MethodImpl(Compile.Hot)]
    private static (float Darkest, float Brightest, float Deviation) Tones(Matrix grey)
    {
        (float least, float most, double mean) = (float.MaxValue, float.MinValue, grey.Mean());
        double squares = 0;
        for (int y = 0; y < grey.Rows; y++)
        {
            foreach (float value in grey.Row(y))
            {
                (least, most) = (Math.Min(least, value), Math.Max(most, value));
                squares += (value - mean) * (value - mean);
            }
        }
        return (least, most, (float)Math.Sqrt(squares / grey.Rows / grey.Columns) + 1e-6f);
    }

    /// <summary>
    /// How far the phase lowers the mean logarithm of the gradients' size, less one standard error over blocks of the picture:
    /// a kernel that was fitted to one striking object gains there and nowhere else. Uses up the first picture.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static double Gathering(Matrix smeared, Matrix gathered)
    {
        var faint = new Vector<float>((float)smeared.Mean() + 1e-12f); // Weaker gradients are mostly noise and ringing.
        Span<Vector<float>> logRatios = Vectors.Of(smeared.All),
            after = Vectors.Of(gathered.All);
        for (int i = 0; i < after.Length; i++)
            logRatios[i] = Vector.Log((logRatios[i] + faint) / (after[i] + faint)) / 2;
        (double mean, double deviation) = new Region(0, 0, smeared.Columns, smeared.Rows)
            .Split(BlocksAcross, BlocksAcross)
            .Select(block => smeared.Crop(block.Y, block.X, block.Height, block.Width).Mean())
            .MeanStandardDeviation();
        return mean - deviation / BlocksAcross;
    }

    /// <summary>The mean distance beyond the blurred picture's range of tones, as a share of their deviation.</summary>
    [MethodImpl(Compile.Hot)]
    private double Overshoot(Matrix restored)
    {
        double sum = 0;
        for (int y = inner.Y; y < inner.Bottom; y++)
            foreach (float value in restored.Row(y)[inner.X..inner.Right])
                if (value < darkest || value > brightest)
                    sum += Math.Max(darkest - value, value - brightest);
        return sum / inner.Area / contrast;
    }

    private Matrix GradientEnergy(Matrix image)
    {
        Matrix across = image.Blank(),
            down = image.Blank();
        PeriodicGradient.Steps(image, 0, across, down);
        Vectors.Multiply(across.All, across.All, across.All);
        Vectors.AddSquares(down.All, across.All);
        return across.Crop(inner.Y, inner.X, inner.Height, inner.Width);
    }
}
