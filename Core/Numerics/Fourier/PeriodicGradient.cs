using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// Forward differences on an image that wraps around, and whose width is a multiple of <see cref="Registers.Widest"/>.
/// </summary>
internal static class PeriodicGradient
{
    /// <summary>
    /// An image that wraps around without a step: the picture, and then ramps of at least some width from each edge to the
    /// opposite one, up to a size that transforms fast.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix Bridged(Matrix picture, int gap)
    {
        (int rows, int columns) = (picture.Rows, picture.Columns);
        Matrix image = picture.Embed(0, 0, StripFft.FastLength(rows + gap + 4), StripFft.FastLength(columns + gap + 4));
        for (int y = 0; y < rows; y++)
            for (int x = columns; x < image.Columns; x++)
                image[y, x] = float.Lerp(image[y, columns - 1], image[y, 0], (x - columns + 1f) / (image.Columns - columns + 1));
        for (int y = rows; y < image.Rows; y++)
        {
            float share = (y - rows + 1f) / (image.Rows - rows + 1);
            Vectors.Combine(1 - share, image.Band(rows - 1, 1), share, image.Band(0, 1), image.Band(y, 1));
        }
        return image;
    }

    /// <summary>The summed power of both differences at each frequency.</summary>
    public static Matrix Gain(Fft fft)
    {
        Matrix gain = new(fft.Width, fft.Height / 2 + 1),
            ones = gain.Blank(1, gain.Columns).Filled(1);
        for (int v = 0; v < gain.Columns; v++)
            gain[0, v] = Power(v, fft.Height);
        for (int u = 1; u < gain.Rows; u++)
            Vectors.Combine(1, gain.Band(0, 1), Power(u, fft.Width), ones.All, gain.Band(u, 1));
        return gain;

        static float Power(int cycles, int length) => 2 - 2 * float.CosPi(2f * cycles / length);
    }

    /// <summary>The differences across and down, zeroed where the sum of their squares is below a least energy.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Steps(Matrix image, float leastEnergy, Matrix across, Matrix down)
    {
        for (int y = 0; y < image.Rows; y++)
        {
            Span<float> row = image.Row(y),
                shifted = across.Row(y);
            row[1..].CopyTo(shifted);
            shifted[^1] = row[0];
            Span<Vector<float>> here = Vectors.Of(row),
                below = Vectors.Of(image.Row((y + 1) % image.Rows));
            Span<Vector<float>> dx = Vectors.Of(shifted),
                dy = Vectors.Of(down.Row(y));
            for (int i = 0; i < here.Length; i++)
            {
                Vector<float> right = dx[i] - here[i],
                    lower = below[i] - here[i];
                Vector<float> isStep = Vector.GreaterThanOrEqual<float>(right * right + lower * lower, new(leastEnergy));
                (dx[i], dy[i]) = (right & isStep, lower & isStep);
            }
        }
    }

    /// <summary>The adjoint of the differences, times a weight.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Adjoint(Matrix across, Matrix down, float weight, Matrix result)
    {
        for (int y = 0; y < result.Rows; y++)
        {
            Span<float> row = across.Row(y),
                shifted = result.Row(y);
            row[..^1].CopyTo(shifted[1..]);
            shifted[0] = row[^1];
            Span<Vector<float>> dx = Vectors.Of(row),
                dy = Vectors.Of(down.Row(y)),
                sum = Vectors.Of(shifted);
            Span<Vector<float>> above = Vectors.Of(down.Row((y + result.Rows - 1) % result.Rows));
            for (int i = 0; i < sum.Length; i++)
                sum[i] = weight * (sum[i] - dx[i] + above[i] - dy[i]);
        }
    }
}
