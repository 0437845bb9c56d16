using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Images;

/// <summary>The least and the greatest value in a rectangle around each pixel.</summary>
internal static class LocalRange
{
    public static Matrix Least(Matrix image, (int X, int Y) reach) => Extreme(image, reach, -1);

    public static Matrix Greatest(Matrix image, (int X, int Y) reach) => Extreme(image, reach, 1);

    [MethodImpl(Compile.Hot)]
    private static Matrix Extreme(Matrix image, (int X, int Y) reach, float sign)
    {
        // Each row, and then the whole, is given a margin before it. Spans double until they are a window long.
        Matrix result = image.Blank(),
            line = image.Blank(1, image.Stride + 2 * reach.X + Registers.Widest),
            tall = Matrix.Uninitialised(image.Rows + 2 * reach.Y, image.Columns, image.Workspace);
        tall.Band(0, reach.Y).Fill(float.NegativeInfinity);
        tall.Band(image.Rows + reach.Y, reach.Y).Fill(float.NegativeInfinity);
        for (int y = 0; y < image.Rows; y++)
        {
            line.All[..reach.X].Fill(float.NegativeInfinity);
            Vectors.Combine(sign, image.Band(y, 1), 0, image.Band(y, 1), line.All.Slice(reach.X, image.Stride));
            line.All[(reach.X + image.Columns)..].Fill(float.NegativeInfinity);
            Widen(line.All, 2 * reach.X + 1, step: 1);
            line.All[..image.Stride].CopyTo(tall.Band(y + reach.Y, 1));
        }
        Widen(tall.All, 2 * reach.Y + 1, tall.Stride);
        for (int y = 0; y < image.Rows; y++)
        {
            tall.Row(y).CopyTo(result.Row(y));
            Vectors.Scale(sign, result.Band(y, 1));
        }
        return result;
    }

    /// <summary>
    /// Makes each value the greatest of a number of values from it on, a step apart, wherever there are that many.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static void Widen(Span<float> values, int count, int step)
    {
        for (int done = 1, more; done < count; done += more)
        {
            more = Math.Min(done, count - done);
            Span<Vector<float>> further = MemoryMarshal.Cast<float, Vector<float>>(values[(more * step)..]),
                own = Vectors.Of(values)[..further.Length];
            for (int i = 0; i < further.Length; i++)
                own[i] = Vector.MaxNative(own[i], further[i]);
        }
    }
}
