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

    /// <summary>The least region that holds all of them in a canvas in R, G and B, with the light that they spread.</summary>
    public static Region Bounds(Canvas canvas, BlurKernel kernel, Job job)
    {
        int reach = Math.Max(kernel.Reach.X, kernel.Reach.Y) + Fringe;
        Region bounds = default;
        canvas.Briefly(() =>
        {
            Matrix[] marks = job.Map<Matrix, Matrix>(canvas.Colours, channel => Marks(channel, canvas.Known, reach));
            marks = Array.FindAll(marks, channel => Highlights.AreIn([channel]));
            if (marks.Length == 0)
                return;
            var squared = new BlurKernel(kernel.Width, kernel.Height, [.. kernel.Values.ToArray().Select(v => (double)v * v)]);
            var fft = new Fft(canvas.Known.Rows, canvas.Known.Columns, canvas.Known.Workspace);
            Spectrum response = squared.Response(fft, job);
            foreach (Matrix shares in marks)
            {
                Spectrum spectrum = fft.Forward(shares, job);
                spectrum.SetProduct(response, spectrum, conjugate: true);
                fft.Inverse(spectrum, shares, job);
                bounds = Including(bounds, canvas.Cut(shares, canvas.Seen), canvas.Seen);
            }
        });
        return bounds.IsEmpty ? bounds : bounds.Grow(reach).Intersect(canvas.Seen);
    }

    [MethodImpl(Compile.Hot)]
    private static Region Including(Region bounds, Matrix shares, Region place)
    {
        for (int y = 0; y < place.Height; y++)
        {
            for (int x = 0; x < place.Width; x++)
            {
                Region pixel = new(place.X + x, place.Y + y, 1, 1);
                if (shares[y, x] >= LeastShare)
                    bounds = bounds.IsEmpty ? pixel : bounds.Union(pixel);
            }
        }
        return bounds;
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
