using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// Looks for a kernel in the photo itself: a small lamp in the dark draws the blur (Hu, Cho, Wang and Yang 2014). Such a photo
/// can be too noisy, and its lamps too clipped, for any other evidence.
/// </summary>
internal static class LightStreaks
{
    private const int Copies = 4,
        Margin = 3;
    private const double FittingGain = 0.02; // What a kernel gains just by having been fitted to the picture.

    /// <summary>
    /// How much better the kernel's best copies match it than those of the kernel turned by half a circle match that. Dots and
    /// straight lines, which sharp photos have too, match both alike and give 0. Clear streaks give 0.1 to 0.4.
    /// </summary>
    public static double Lead(BlurKernel kernel, Matrix light, Job job)
    {
        int reach = kernel.Width / 2 + Margin,
            area = (2 * reach + 1) * (2 * reach + 1);
        if (Math.Min(light.Rows, light.Columns) <= 4 * reach)
            return 0;
        Matrix image = PeriodicGradient.Bridged(light, 0),
            mean = Resampling.BoxMean(image, reach),
            squares = Resampling.BoxMean(image.Map(value => value * value), reach);
        float spread = area * kernel.Values.ToArray().Sum(value => value * value) - 1;
        var fft = new Fft(image.Rows, image.Columns, light.Workspace);
        Spectrum picture = fft.Forward(image, job),
            response = kernel.Response(fft, job),
            product = fft.NewSpectrum();
        Region inner = new Region(0, 0, light.Columns, light.Rows).Grow(-reach);

        double BestMatches(bool isTurned)
        {
            product.SetProduct(response, picture, conjugate: !isTurned);
            fft.Inverse(product, image, job);
            Matrix best = CellMap.Least(Mismatch(image, mean, squares, spread, inner), Math.Max(16, 2 * reach));
            float[] cells = new float[best.Rows * best.Columns];
            best.CopyTo(cells);
            return -cells.Order().Take(Copies).Average();
        }
        return Math.Max(0, BestMatches(isTurned: false) - BestMatches(isTurned: true) - FittingGain);
    }

    /// <summary>Minus the correlation coefficient of the kernel and the picture under it.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Mismatch(Matrix matched, Matrix mean, Matrix squares, float spread, Region inner)
    {
        float flat = 1e-4f * (float)squares.Mean() + 1e-30f;
        Matrix mismatch = matched.Blank(inner.Height, inner.Width);
        for (int y = inner.Y; y < inner.Bottom; y++)
        {
            for (int x = inner.X; x < inner.Right; x++)
            {
                float variance = Math.Max(0, squares[y, x] - mean[y, x] * mean[y, x]) + flat;
                mismatch[y - inner.Y, x - inner.X] = (mean[y, x] - matched[y, x]) / MathF.Sqrt(spread * variance);
            }
        }
        return mismatch;
    }
}
