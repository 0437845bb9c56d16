using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Images;

internal static class Resampling
{
    /// <summary>The mean of each whole 2x2 block, counted from a corner.</summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix Halve(Matrix image, int top = 0, int left = 0)
    {
        Matrix half = image.Blank((image.Rows - top) / 2, (image.Columns - left) / 2),
            pair = image.Blank(1, image.Columns);
        for (int y = 0; y < half.Rows; y++)
        {
            Vectors.Combine(0.25f, image.Band(top + 2 * y, 1), 0.25f, image.Band(top + 2 * y + 1, 1), pair.All);
            ReadOnlySpan<float> sums = pair.Row(0)[left..];
            Span<float> row = half.Row(y);
            for (int x = 0; x < row.Length; x++)
                row[x] = sums[2 * x] + sums[2 * x + 1];
        }
        return half;
    }

    /// <summary>
    /// Adds the bilinear enlargement of a halved image, counted from a corner. Its outermost pixels are left out.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static void AddDoubled(Matrix half, Matrix image, int top = 0, int left = 0)
    {
        Matrix between = half.Blank(1, half.Columns);
        for (int y = 1; y < 2 * half.Rows - 1; y++)
        {
            Vectors.Combine(0.75f, half.Band(y / 2, 1), 0.25f, half.Band(y / 2 + 2 * (y & 1) - 1, 1), between.All);
            ReadOnlySpan<float> from = between.Row(0);
            Span<float> row = image.Row(y + top)[left..];
            for (int x = 1; x < from.Length; x++)
            {
                row[2 * x - 1] += 0.75f * from[x - 1] + 0.25f * from[x];
                row[2 * x] += 0.25f * from[x - 1] + 0.75f * from[x];
            }
        }
    }

    /// <summary>The mean of the known pixels in each 2x2 block, or 0 where it has none.</summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix Halve(Matrix image, Matrix known)
    {
        Matrix half = image.Blank((image.Rows + 1) / 2, (image.Columns + 1) / 2),
            pairs = image.Blank(2, image.Columns);
        Span<Vector<float>> pairSums = Vectors.Of(pairs.Band(0, 1)),
            pairCounts = Vectors.Of(pairs.Band(1, 1));
        ReadOnlySpan<float> sums = pairs.Band(0, 1),
            counts = pairs.Band(1, 1);
        for (int y = 0; y < half.Rows; y++)
        {
            int lower = Math.Min(2 * y + 1, image.Rows - 1);
            for (int i = 0, x = 0; x < image.Columns; i++, x += Vector<float>.Count)
            {
                Vector<float> isInside = Vector.LessThan<float>(Vector<float>.Indices, new(image.Columns - x)),
                    hasAbove = Vector.AndNot(isInside, Vector.Equals<float>(known.Lanes(2 * y, x), default)),
                    hasBelow = Vector.AndNot(isInside, Vector.Equals<float>(known.Lanes(lower, x), default));
                pairSums[i] = (hasAbove & image.Lanes(2 * y, x)) + (hasBelow & image.Lanes(lower, x));
                pairCounts[i] = (hasAbove & Vector<float>.One) + (hasBelow & Vector<float>.One);
            }
            Span<float> row = half.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                float count = counts[2 * x] + counts[2 * x + 1];
                row[x] = count > 0 ? (sums[2 * x] + sums[2 * x + 1]) / count : 0;
            }
        }
        return half;
    }

    /// <summary>The mean over a square of side 2 radius + 1 around each pixel, with zeros outside the image.</summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix BoxMean(Matrix image, int radius)
    {
        int side = 2 * radius + 1;
        Matrix means = Matrix.Uninitialised(image.Rows, image.Columns, image.Workspace),
            sums = image.Blank(1, image.Stride + side + Registers.Widest);
        for (int y = 0; y < image.Rows; y++)
        {
            int top = Math.Max(0, y - radius),
                rows = Math.Min(image.Rows, y + radius + 1) - top;
            Vectors.Sum(1f / (side * side), image.Band(top, rows), rows, image.Stride, sums.All.Slice(radius, image.Stride));
            sums.All[(radius + image.Columns)..].Clear();
            Vectors.Sum(1, sums.All, side, step: 1, means.Band(y, 1));
        }
        return means;
    }

    /// <summary>What differs from the <see cref="LocalMean"/>, times a gain.</summary>
    public static Matrix Detail(Matrix image, int radius, float gain = 1)
    {
        Matrix detail = LocalMean(image, radius);
        Vectors.Combine(gain, image.All, -gain, detail.All, detail.All);
        return detail;
    }

    /// <summary>As <see cref="BoxMean"/>, but over the part of the square that lies inside the image.</summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix LocalMean(Matrix image, int radius)
    {
        Matrix means = BoxMean(image, radius),
            gains = image.Blank(1, image.Columns);
        for (int x = 0; x < image.Columns; x++)
            gains[0, x] = Gain(x, image.Columns);
        for (int y = 0; y < image.Rows; y++)
        {
            Vectors.Multiply(gains.All, means.Band(y, 1), means.Band(y, 1));
            Vectors.Scale(Gain(y, image.Rows), means.Band(y, 1));
        }
        return means;

        float Gain(int at, int length) => (2f * radius + 1) / (Math.Min(at, radius) + 1 + Math.Min(length - 1 - at, radius));
    }

    /// <summary>A region of a picture, of which an image holds an overlapping one. Beyond that, its edge pixels go on.</summary>
    public static Matrix Extend(Matrix image, Region place, Region wanted)
    {
        Matrix extended = image.Blank(wanted.Height, wanted.Width);
        Region shared = place.Intersect(wanted);
        for (int y = 0; y < wanted.Height; y++)
        {
            Span<float> from = image.Row(Math.Clamp(wanted.Y + y - place.Y, 0, place.Height - 1)),
                row = extended.Row(y);
            row[..(shared.X - wanted.X)].Fill(from[0]);
            from.Slice(shared.X - place.X, shared.Width).CopyTo(row[(shared.X - wanted.X)..]);
            row[(shared.Right - wanted.X)..].Fill(from[^1]);
        }
        return extended;
    }

    /// <summary>Makes an image smaller by a scale below 1, with a cubic filter that is widened against aliasing.</summary>
    public static Matrix Shrink(Matrix image, float scale) =>
        scale == 1 ? image : ShrinkDown(ShrinkDown(image, scale).Transposed(), scale).Transposed();

    /// <summary>The cubic interpolation of an image at some rows and columns. Beyond it, its edge pixels go on.</summary>
    public static Matrix At(Matrix image, double[] rows, double[] columns) =>
        RowsAt(RowsAt(image, rows).Transposed(), columns).Transposed();

    /// <summary>The weight of a pixel at a distance, in cubic interpolation.</summary>
    public static float CatmullRom(float distance)
    {
        float t = Math.Min(2, Math.Abs(distance));
        return t < 1 ? (1.5f * t - 2.5f) * t * t + 1 : ((2.5f - 0.5f * t) * t - 4) * t + 2;
    }

    private static Matrix RowsAt(Matrix image, double[] rows)
    {
        Matrix result = image.Blank(rows.Length, image.Columns);
        for (int y = 0; y < rows.Length; y++)
        {
            for (int last = (int)Math.Floor(rows[y]) + 2, other = last - 3; other <= last; other++)
            {
                float weight = CatmullRom((float)(other - rows[y]));
                Vectors.AddScaled(weight, image.Band(Math.Clamp(other, 0, image.Rows - 1), 1), result.Band(y, 1));
            }
        }
        return result;
    }

    private static Matrix ShrinkDown(Matrix image, float scale)
    {
        var shrunk = new Matrix(Math.Max(1, (int)(image.Rows * scale)), image.Columns);
        for (int y = 0; y < shrunk.Rows; y++)
        {
            float centre = (y + 0.5f) / scale - 0.5f,
                total = 0;
            for (
                int other = Math.Max(0, (int)(centre - 2 / scale));
                other <= Math.Min(image.Rows - 1, centre + 2 / scale);
                other++
            )
            {
                float weight = CatmullRom((other - centre) * scale);
                Vectors.AddScaled(weight, image.Band(other, 1), shrunk.Band(y, 1));
                total += weight;
            }
            Vectors.Scale(1 / total, shrunk.Band(y, 1));
        }
        return shrunk;
    }
}
