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

    /// <summary>In pixels. A lamp's rim is not clipped, and demosaicing widens it.</summary>
    private const int Fringe = 3;

    /// <summary>The least region that holds all of them in a canvas in R, G and B, with the light that they spread.</summary>
    public static Region Bounds(Canvas canvas, BlurKernel kernel, Job job)
    {
        var squared = new BlurKernel(kernel.Width, kernel.Height, [.. kernel.Values.ToArray().Select(v => (double)v * v)]);
        Region bounds = default;
        (canvas.Known.Workspace ?? new()).Briefly(() =>
        {
            var fft = new Fft(canvas.Known.Rows, canvas.Known.Columns, canvas.Known.Workspace);
            Spectrum response = squared.Response(fft, job);
            foreach (Matrix channel in canvas.Colours.Where(channel => channel.Greatest() >= Highlights.ClipLevel))
            {
                Matrix shares = Clipped(channel, canvas.Known);
                Spectrum spectrum = fft.Forward(shares, job);
                spectrum.SetProduct(response, spectrum, conjugate: true);
                fft.Inverse(spectrum, shares, job);
                bounds = Including(bounds, canvas.Cut(shares, canvas.Seen), canvas.Seen);
            }
        });
        return bounds.IsEmpty ? bounds : bounds.Grow(Math.Max(kernel.Reach.X, kernel.Reach.Y) + Fringe).Intersect(canvas.Seen);
    }

    [MethodImpl(Compile.Hot)]
    private static Region Including(Region bounds, Matrix clippedShares, Region place)
    {
        for (int y = 0; y < place.Height; y++)
        {
            for (int x = 0; x < place.Width; x++)
            {
                Region pixel = new(place.X + x, place.Y + y, 1, 1);
                if (clippedShares[y, x] >= LeastClippedShare)
                    bounds = bounds.IsEmpty ? pixel : bounds.Union(pixel);
            }
        }
        return bounds;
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
