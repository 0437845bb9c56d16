using System.Numerics;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Kernels;

/// <summary>Changes to a kernel in the making: a square matrix of odd side that sums to 1.</summary>
internal static class KernelShape
{
    /// <summary>An island with less than this share of the light is noise.</summary>
    private const float LeastIsland = 0.01f;

    /// <summary>In a kernel this wide, a place where the hand paused can far outshine the rest of its path.</summary>
    private const int LongSide = 72;

    /// <summary>The kernel with its centre of light on its point, and the whole pixels by which that centre lay off it.</summary>
    public static (BlurKernel Kernel, (int X, int Y) Shift) Centred(BlurKernel kernel)
    {
        var light = Matrix.From(kernel.Values, kernel.Height, kernel.Width);
        (float x, float y) = Centre(light);

        // A shape with an even side is half a pixel off, and stays as it is.
        static int Whole(float offset) => (int)MathF.Round(MathF.Round(offset, 1), MidpointRounding.ToEven);
        (int right, int down) = (Whole(x - (kernel.Width - 1) / 2), Whole(y - (kernel.Height - 1) / 2));
        (int width, int height) = (kernel.Width + 2 * Math.Abs(right), kernel.Height + 2 * Math.Abs(down));
        return (right, down) == (0, 0) || Math.Max(width, height) > Limits.KernelSide
            ? (kernel, (0, 0))
            : (AsKernel(light.Embed(Math.Abs(down) - down, Math.Abs(right) - right, height, width)), (right, down));
    }

    public static Matrix Point() => Matrix.From([1], 1, 1);

    /// <summary>How far the furthest light lies from the centre, along either axis.</summary>
    public static int Reach(Matrix kernel) =>
        Lit(kernel).Max(at => Math.Max(Math.Abs(at.X - kernel.Columns / 2), Math.Abs(at.Y - kernel.Rows / 2)));

    public static int Reach(Vector2[] offsets) =>
        (int)MathF.Ceiling(offsets.Max(offset => Math.Max(Math.Abs(offset.X), Math.Abs(offset.Y))));

    /// <summary>Pads or cuts the kernel to a reach, around the pixel nearest to its centre of light.</summary>
    public static Matrix Frame(Matrix kernel, int reach)
    {
        (float centreX, float centreY) = Centre(kernel);
        int left = (int)MathF.Round(centreX) - reach,
            top = (int)MathF.Round(centreY) - reach;
        return Draw(reach, (x, y) => At(kernel, left + x, top + y));
    }

    /// <summary>Resamples the kernel for an image that is larger by a factor.</summary>
    public static Matrix Enlarge(Matrix kernel, float factor)
    {
        int reach = (int)MathF.Ceiling((Reach(kernel) + 1) * factor) - 1;
        return Draw(reach, (x, y) =>
        {
            float column = (x - reach) / factor + kernel.Columns / 2,
                row = (y - reach) / factor + kernel.Rows / 2;
            int left = (int)MathF.Floor(column),
                top = (int)MathF.Floor(row);
            return float.Lerp(
                float.Lerp(At(kernel, left, top), At(kernel, left + 1, top), column - left),
                float.Lerp(At(kernel, left, top + 1), At(kernel, left + 1, top + 1), column - left),
                row - top
            );
        });
    }

    /// <summary>Resamples the kernel for an image that is smaller by a scale.</summary>
    public static BlurKernel Shrink(BlurKernel kernel, float scale)
    {
        if (scale == 1)
            return kernel;
        int reach = (int)(Math.Max(kernel.Width, kernel.Height) / 2 * scale) + 1;
        var light = Matrix.From(kernel.Values, kernel.Height, kernel.Width);
        var small = new Matrix(2 * reach + 1, 2 * reach + 1);
        foreach ((int x, int y) in Lit(light))
            Splat(light[y, x], reach + scale * (x - kernel.Width / 2), reach + scale * (y - kernel.Height / 2), small);
        return AsKernel(small);
    }

    /// <summary>Shares some light among the pixels within a radius of a point. At radius 1, they get just that much.</summary>
    public static void Splat(float light, float x, float y, Matrix kernel, float radius = 1)
    {
        for (int row = Math.Max(0, (int)(y - radius + 1)); row < Math.Min(kernel.Rows, y + radius); row++)
            for (int column = Math.Max(0, (int)(x - radius + 1)); column < Math.Min(kernel.Columns, x + radius); column++)
                kernel[row, column] += light * (1 - Math.Abs(row - y) / radius) * (1 - Math.Abs(column - x) / radius);
    }

    /// <summary>Drops light that is fainter than a share of the peak, and specks that stand apart from the rest.</summary>
    public static Matrix Tidy(Matrix kernel, float faint)
    {
        float peak = Lit(kernel).Select(at => kernel[at.Y, at.X]).DefaultIfEmpty().Max();

        // Under half of the peak, a haze of noise would lower the typical value and so keep itself.
        if (kernel.Columns >= LongSide)
            peak = Math.Clamp(2 * TypicalValue(kernel), peak / 2, peak);
        Matrix remaining = kernel.Map(value => value > faint * peak ? value : 0),
            kept = kernel.Blank();
        float total = Lit(remaining).Sum(at => remaining[at.Y, at.X]);
        foreach ((int X, int Y) start in Lit(remaining))
        {
            List<(int X, int Y)> island = [start];
            float light = remaining[start.Y, start.X];
            remaining[start.Y, start.X] = 0;
            for (int next = 0; next < island.Count; next++)
            {
                for (int neighbour = 0; neighbour < 9; neighbour++)
                {
                    int x = island[next].X + neighbour % 3 - 1,
                        y = island[next].Y + neighbour / 3 - 1;
                    if (At(remaining, x, y) == 0)
                        continue;
                    (light, remaining[y, x]) = (light + remaining[y, x], 0);
                    island.Add((x, y));
                }
            }
            if (light >= LeastIsland * total)
                island.ForEach(at => kept[at.Y, at.X] = kernel[at.Y, at.X]);
        }
        return Draw(kernel.Rows / 2, (x, y) => kept[y, x]);
    }

    public static BlurKernel ToKernel(Matrix kernel)
    {
        Matrix centred = Frame(kernel, kernel.Rows / 2);
        return AsKernel(Frame(centred, Reach(centred)));
    }

    /// <summary>The light as it lies, without centring it.</summary>
    public static BlurKernel AsKernel(Matrix kernel)
    {
        float[] values = new float[kernel.Rows * kernel.Columns];
        kernel.CopyTo(values);
        return new BlurKernel(kernel.Columns, kernel.Rows, Array.ConvertAll(values, value => (double)value));
    }

    /// <summary>
    /// The standard deviations of the light along its longest and shortest axes, and the longest one's angle in degrees.
    /// </summary>
    public static (double Long, double Short, double Angle) Axes(BlurKernel kernel)
    {
        var light = Matrix.From(kernel.Values, kernel.Height, kernel.Width);
        (float centreX, float centreY) = Centre(light);
        double Moment(Func<double, double, double> of) =>
            Lit(light).Sum(at => light[at.Y, at.X] * of(at.X - centreX, centreY - at.Y));
        double across = Moment((x, _) => x * x),
            up = Moment((_, y) => y * y),
            both = Moment((x, y) => x * y);
        double mean = (across + up) / 2,
            difference = double.Hypot((across - up) / 2, both);
        return (
            Math.Sqrt(mean + difference),
            Math.Sqrt(Math.Max(0, mean - difference)),
            90 * double.Atan2Pi(2 * both, across - up)
        );
    }

    /// <summary>The largest share of the light that lies in a square of 3x3 pixels.</summary>
    public static double Core(BlurKernel kernel)
    {
        Matrix means = Resampling.BoxMean(Matrix.From(kernel.Values, kernel.Height, kernel.Width), 1);
        return 9 * Lit(means).Max(at => means[at.Y, at.X]);
    }

    /// <summary>1 for one shape, and 0 for two that do not overlap. Speckle hardly counts.</summary>
    public static double Likeness(BlurKernel one, BlurKernel other)
    {
        int reach = Math.Max(Math.Max(one.Width, one.Height), Math.Max(other.Width, other.Height)) / 2 + 1;
        Matrix Softened(BlurKernel kernel) =>
            Resampling.BoxMean(Frame(Matrix.From(kernel.Values, kernel.Height, kernel.Width), reach), Math.Max(1, reach / 8));
        Span<float> a = Softened(one).All,
            b = Softened(other).All;
        return Vectors.Dot(a, b) / Math.Sqrt(Vectors.Dot(a, a) * Vectors.Dot(b, b));
    }

    /// <summary>Half of the light lies in values that are at least this.</summary>
    private static float TypicalValue(Matrix kernel)
    {
        float[] values = [.. Lit(kernel).Select(at => kernel[at.Y, at.X]).OrderDescending()];
        float left = values.Sum() / 2;
        return values.FirstOrDefault(value => (left -= value) <= 0);
    }

    private static (float X, float Y) Centre(Matrix kernel) =>
        (Lit(kernel).Sum(at => at.X * kernel[at.Y, at.X]), Lit(kernel).Sum(at => at.Y * kernel[at.Y, at.X]));

    private static float At(Matrix kernel, int x, int y) => (uint)x < kernel.Columns && (uint)y < kernel.Rows ? kernel[y, x] : 0;

    private static IEnumerable<(int X, int Y)> Lit(Matrix kernel)
    {
        for (int y = 0; y < kernel.Rows; y++)
            for (int x = 0; x < kernel.Columns; x++)
                if (kernel[y, x] > 0)
                    yield return (x, y);
    }

    /// <summary>A normalised kernel. Without any light, it is a point.</summary>
    private static Matrix Draw(int reach, Func<int, int, float> light)
    {
        var kernel = new Matrix(2 * reach + 1, 2 * reach + 1);
        float total = 0;
        for (int y = 0; y < kernel.Rows; y++)
            for (int x = 0; x < kernel.Columns; x++)
                total += kernel[y, x] = light(x, y);
        if (total > 1e-12f)
            Vectors.Scale(1 / total, kernel.All);
        else
            kernel[reach, reach] = 1;
        return kernel;
    }
}
