using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Images;

/// <summary>The top-hat transforms, which keep what is narrower than a square of side 2 radius + 1, and drop edges.</summary>
internal static class Morphology
{
    /// <summary>How far each pixel rises above the picture's opening.</summary>
    public static Matrix Peaks(Matrix plane, int radius) => Pits(Negated(plane.Clone()), radius);

    /// <summary>How far each pixel lies below the picture's closing.</summary>
    public static Matrix Pits(Matrix plane, int radius)
    {
        Matrix pits = Dilated(Negated(Dilated(plane, radius)), radius);
        Vectors.Combine(-1, pits.All, -1, plane.All, pits.All);
        return pits;
    }

    private static Matrix Negated(Matrix plane)
    {
        Vectors.Scale(-1, plane.All);
        return plane;
    }

    [MethodImpl(Compile.Hot)]
    private static Matrix Dilated(Matrix plane, int radius)
    {
        Matrix greatest = plane.Clone(),
            line = plane.Blank(1, plane.Stride + 2 * radius);
        for (int y = 0; y < plane.Rows; y++)
        {
            Span<float> row = greatest.Band(y, 1);
            for (int other = Math.Max(0, y - radius); other <= Math.Min(plane.Rows - 1, y + radius); other++)
                Raise(row, plane.Band(other, 1));
            line.All.Fill(row[plane.Columns - 1]);
            line.All[..radius].Fill(row[0]);
            row[..plane.Columns].CopyTo(line.All[radius..]);
            for (int shift = 0; shift <= 2 * radius; shift++)
                Raise(row, line.All.Slice(shift, row.Length));
        }
        return greatest;
    }

    [MethodImpl(Compile.Inline)]
    private static void Raise(Span<float> values, Span<float> floors)
    {
        Span<Vector<float>> raised = Vectors.Of(values),
            least = Vectors.Of(floors);
        for (int at = 0; at < raised.Length; at++)
            raised[at] = Vector.MaxNative(raised[at], least[at]);
    }
}
