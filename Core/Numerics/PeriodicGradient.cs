using System.Numerics;
using System.Runtime.CompilerServices;

namespace PatchRestore;

/// <summary>
/// Forward differences on an image that wraps around, and whose width is a multiple of <see cref="Simd.Widest"/>.
/// </summary>
internal static class PeriodicGradient
{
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
