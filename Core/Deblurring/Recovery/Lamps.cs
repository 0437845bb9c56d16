using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// Finds lamps, whose light may be far beyond white. A blurred lamp is clipped, or stands out from the dark, over most of the
/// kernel's own shape. Noise, a sharpening halo and a texture that touches white cover less of it.
/// </summary>
internal static class Lamps
{
    /// <summary>Of the squared kernel. A star under a Gaussian clips this much once its middle is twice white.</summary>
    private const float LeastShare = 0.75f;

    /// <summary>In pixels. A lamp's rim is not clipped, and demosaicing widens it.</summary>
    private const int Fringe = 3;

    /// <summary>In stored values: what a light that is not clipped must reach, and how many times its background.</summary>
    private const float LeastBrightness = 0.5f,
        LeastContrast = 3;

    /// <summary>Whether a canvas in R, G and B has any.</summary>
    public static bool AreIn(Canvas canvas, BlurKernel kernel, Job job)
    {
        int reach = Math.Max(kernel.Reach.X, kernel.Reach.Y) + Fringe;
        bool isFound = false;
        canvas.WithScratchMemory(() =>
        {
            Matrix[] marks = job.Map<Matrix, Matrix>(canvas.Colours, channel => Marks(channel, canvas.Known, reach));
            marks = Array.FindAll(marks, channel => Highlights.AreIn([channel]));
            if (marks.Length == 0)
                return;
            var squared = new BlurKernel(kernel.Width, kernel.Height, [.. kernel.Values.ToArray().Select(v => (double)v * v)]);
            var fft = new Fft(canvas.Known.Rows, canvas.Known.Columns, canvas.Known.Workspace);
            Spectrum response = squared.Response(fft, job);
            isFound = marks.Any(shares =>
            {
                Spectrum spectrum = fft.Forward(shares, job);
                spectrum.SetProduct(response, spectrum, conjugate: true);
                fft.Inverse(spectrum, shares, job);
                return shares.Greatest() >= LeastShare;
            });
        });
        return isFound;
    }

    /// <summary>1 where a channel is clipped or stands out, else 0.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Marks(Matrix channel, Matrix known, int reach)
    {
        // An opening leaves out what is no wider than the blur.
        Matrix marked = LocalRange.Greatest(LocalRange.Least(channel, (reach, reach)), (reach, reach));
        Span<Vector<float>> values = Vectors.Of(channel.All),
            isKnown = Vectors.Of(known.All),
            marks = Vectors.Of(marked.All);
        for (int i = 0; i < marks.Length; i++)
        {
            Vector<float> standingOut = Vector.MaxNative(new(LeastBrightness), LeastContrast * marks[i]);
            marks[i] = isKnown[i] & (Highlights.Clipped(values[i]) | Vector.GreaterThan<float>(values[i], standingOut));
        }
        return marked;
    }
}
