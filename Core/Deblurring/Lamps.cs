using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring;

/// <summary>
/// Tells lamps, whose light may be far beyond white, from other clipped pixels. A blurred lamp clips most of the kernel's own
/// shape. Noise, a sharpening halo and a texture that touches white clip less, so the pixels between them tell their height.
/// </summary>
internal static class Lamps
{
    /// <summary>Of the squared kernel. A star under a Gaussian clips this much once its middle is twice white.</summary>
    private const float LeastClippedShare = 0.75f;

    /// <summary>Whether a canvas in R, G and B has one whose light mixes with that of its wanted part.</summary>
    public static bool AreIn(Canvas canvas, BlurKernel kernel, Job job)
    {
        int reach = Math.Max(kernel.Reach.X, kernel.Reach.Y);
        Region near = canvas.Wanted.Grow(2 * reach).Intersect(canvas.Seen);
        var squared = new BlurKernel(kernel.Width, kernel.Height, [.. kernel.Values.ToArray().Select(v => (double)v * v)]);
        bool found = false;
        (canvas.Known.Workspace ?? new()).Briefly(() =>
        {
            var fft = new Fft(canvas.Known.Rows, canvas.Known.Columns, canvas.Known.Workspace);
            Spectrum response = squared.Response(fft, job);
            found = canvas.Colours.Any(channel =>
            {
                Matrix shares = Clipped(channel, canvas.Known);
                Spectrum spectrum = fft.Forward(shares, job);
                spectrum.SetProduct(response, spectrum, conjugate: true);
                fft.Inverse(spectrum, shares, job);
                return canvas.Cut(shares, near).Greatest() >= LeastClippedShare;
            });
        });
        return found;
    }

    [MethodImpl(Compile.Hot)]
    private static Matrix Clipped(Matrix channel, Matrix known)
    {
        Matrix clipped = known.Clone();
        Span<Vector<float>> values = Vectors.Of(channel.All),
            marks = Vectors.Of(clipped.All);
        for (int i = 0; i < marks.Length; i++)
            marks[i] &= Highlights.Clipped(values[i]);
        return clipped;
    }
}
