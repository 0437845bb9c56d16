using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring;

/// <summary>
/// Tells lamps, whose light is far beyond white, from other clipped pixels. A lamp clips much of the blur's own shape, and stands
/// out from the dark. A sunlit wall that touches white does not stand out, and a sharpening halo is thinner than the blur.
/// </summary>
internal static class Lamps
{
    /// <summary>Of the kernel's weight.</summary>
    private const float LeastClippedShare = 0.5f;

    /// <summary>A stored value that some pixel in reach must stay under.</summary>
    private const float Dark = 0.6f;

    /// <summary>Whether a canvas in R, G and B has one whose light mixes with that of its wanted part.</summary>
    public static bool AreIn(Canvas canvas, BlurKernel kernel, Job job)
    {
        bool found = false;
        (int across, int down) = kernel.Reach;
        Region near = canvas.Wanted.Grow(2 * Math.Max(across, down)).Intersect(canvas.Seen).Within(canvas.Place);
        (canvas.Known.Workspace ?? new()).Briefly(() =>
        {
            var fft = new Fft(canvas.Known.Rows, canvas.Known.Columns, canvas.Known.Workspace);
            Spectrum response = kernel.Response(fft, job);
            found = canvas.Colours.Where(channel => Highlights.AreIn([channel])).Any(channel =>
            {
                Matrix clipped = Clipped(channel, canvas.Known);
                Spectrum spectrum = fft.Forward(clipped, job);
                spectrum.SetProduct(response, spectrum, conjugate: true);
                fft.Inverse(spectrum, clipped, job);
                return StandsOut(clipped, LocalRange.Least(channel, (across + 2, down + 2)), near);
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

    [MethodImpl(Compile.Hot)]
    private static bool StandsOut(Matrix clippedShares, Matrix darkest, Region part)
    {
        for (int y = part.Y; y < part.Bottom; y++)
            for (int x = part.X; x < part.Right; x++)
                if (clippedShares[y, x] >= LeastClippedShare && darkest[y, x] < Dark)
                    return true;
        return false;
    }
}
