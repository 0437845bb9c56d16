using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Jpeg;

/// <summary>How many pixels share one stored value, and how the decoder spread it over them.</summary>
/// <param name="Across">1 or 2.</param>
/// <param name="Down">1 or 2.</param>
/// <param name="IsInterpolated">Linearly, as libjpeg does. Other decoders repeat each value.</param>
internal readonly record struct Subsampling(int Across, int Down, bool IsInterpolated)
{
    /// <summary>Interpolating is repeating and then this filter, from the middle tap outwards.</summary>
    private static readonly float[] Interpolation = [0.5f, 0.25f];

    /// <summary>Interpolating and then averaging is the filter [1 6 1] / 8. This is its inverse.</summary>
    private static readonly float[] Inverse = [1.4142f, -0.2426f, 0.0416f, -0.0061f];

    public static Subsampling None => new(1, 1, false);

    /// <summary>The commonest first.</summary>
    public static Subsampling[] All =>
        [new(2, 2, true), new(2, 1, true), new(1, 2, true), None, new(2, 2, false), new(2, 1, false), new(1, 2, false)];

    /// <summary>The mean of the pixels that share each value.</summary>
    [MethodImpl(Compile.Hot)]
    public Matrix Means(Matrix plane)
    {
        Matrix means = plane.Blank(plane.Rows / Down, plane.Columns / Across);
        for (int y = 0; y < means.Rows; y++)
        {
            ReadOnlySpan<float> upper = plane.Row(Down * y),
                lower = plane.Row(Down * y + Down - 1);
            Span<float> row = means.Row(y);
            for (int x = 0, last = Across - 1; x < row.Length; x++)
                row[x] = (upper[Across * x] + upper[Across * x + last] + lower[Across * x] + lower[Across * x + last]) / 4;
        }
        return means;
    }

    /// <summary>The values from which the decoder made a plane.</summary>
    public Matrix Stored(Matrix decoded) => IfInterpolated(Inverse, Means(decoded));

    public Matrix Decoded(Matrix stored)
    {
        Matrix plane = stored.Blank(stored.Rows * Down, stored.Columns * Across);
        AddRepeated(stored, plane);
        return IfInterpolated(Interpolation, plane);
    }

    /// <summary>Adds each value to the pixels that share it.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddRepeated(Matrix values, Matrix plane)
    {
        for (int y = 0, halvings = Across - 1; y < plane.Rows; y++)
        {
            Span<float> from = values.Row(y / Down),
                row = plane.Row(y);
            for (int x = 0; x < row.Length; x++)
                row[x] += from[x >> halvings];
        }
    }

    private static Matrix FilteredDown(float[] taps, Matrix plane)
    {
        Matrix filtered = plane.Blank();
        for (int y = 0; y < plane.Rows; y++)
            for (int offset = 1 - taps.Length; offset < taps.Length; offset++)
                Vectors.AddScaled(
                    taps[Math.Abs(offset)], plane.Band(Math.Clamp(y + offset, 0, plane.Rows - 1), 1), filtered.Band(y, 1)
                );
        return filtered;
    }

    private Matrix IfInterpolated(float[] taps, Matrix plane)
    {
        plane = IsInterpolated && Down > 1 ? FilteredDown(taps, plane) : plane;
        return IsInterpolated && Across > 1 ? FilteredDown(taps, plane.Transposed()).Transposed() : plane;
    }
}
