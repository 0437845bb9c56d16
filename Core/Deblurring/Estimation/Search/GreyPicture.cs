using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// A part of a photo in grey, under both tone curves. A lens blurs linear light, which most files do not store, but an edited
/// photo may have been blurred as it is.
/// </summary>
/// <param name="Stored">The mean of the channels.</param>
/// <param name="Light">The mean of their light.</param>
/// <param name="Known">The share of each pixel that is visible.</param>
/// <param name="Clipped">The share of its values that are clipped to white.</param>
internal sealed record GreyPicture(Matrix Stored, Matrix Light, Matrix Known, Matrix Clipped)
{
    private const int StripRows = 32;

    /// <summary>Reads a region with each square of some side averaged into one pixel, and with hidden parts filled in.</summary>
    public static GreyPicture Read(IImageSource photo, Region region, int bin, ToneCurve curve, float gain, Job job)
    {
        Matrix New() => new(region.Height / bin, region.Width / bin);
        var picture = new GreyPicture(New(), New(), New(), New());
        job.ForRuns(picture.Known.Rows, Math.Max(1, StripRows / bin), (first, rows) =>
            picture.Add(
                photo.Read(new Region(region.X, region.Y + first * bin, region.Width, rows * bin)), first, bin, curve, gain
            )
        );
        SmoothFill.Apply([picture.Stored, picture.Light], picture.Known, job);
        return picture;
    }

    public GreyPicture Crop(Region part, Job job) => Each(whole => whole.Crop(part.Y, part.X, part.Height, part.Width), job);

    public GreyPicture Shrink(float scale, Job job) => Each(whole => Resampling.Shrink(whole, scale), job);

    private GreyPicture Each(Func<Matrix, Matrix> change, Job job)
    {
        Matrix[] changed = job.Map([Stored, Light, Known, Clipped], change);
        return new GreyPicture(changed[0], changed[1], changed[2], changed[3]);
    }

    [MethodImpl(Compile.Hot)]
    private void Add(Raster strip, int firstRow, int bin, ToneCurve curve, float gain)
    {
        Matrix values = new(1, strip.Width),
            alpha = values.Filled(1),
            sums = new(4, strip.Width);
        for (int row = firstRow; row < firstRow + strip.Height / bin; row++)
        {
            sums.All.Clear();
            for (int line = 0; line < bin * strip.Channels; line++)
            {
                int start = ((row - firstRow) * bin + line % bin) * strip.Width;
                values.CopyFrom(strip.Plane(line / bin).Slice(start, strip.Width));
                if (!strip.Alpha.IsEmpty)
                    alpha.CopyFrom(strip.Alpha.Slice(start, strip.Width));
                AddLine(values, alpha, curve, gain, sums);
            }
            for (int x = 0; x < Known.Columns; x++)
            {
                Vector4 sum = default;
                for (int at = x * bin; at < (x + 1) * bin; at++)
                    sum += new Vector4(sums[0, at], sums[1, at], sums[2, at], sums[3, at]);
                Known[row, x] = sum.W / (bin * bin * strip.Channels);
                sum /= Math.Max(1, sum.W);
                (Stored[row, x], Light[row, x], Clipped[row, x]) = (sum.X, sum.Y, sum.Z);
            }
        }
    }

    /// <summary>The rows of sums are for the visible values, their light, the clipped ones, and their number.</summary>
    [MethodImpl(Compile.Hot)]
    private static void AddLine(Matrix values, Matrix alpha, ToneCurve curve, float gain, Matrix sums)
    {
        Span<Vector<float>> from = Vectors.Of(values.All),
            opacity = Vectors.Of(alpha.All),
            to = Vectors.Of(sums.All);
        for (int i = 0; i < from.Length; i++)
        {
            Vector<float> isVisible = Vector.GreaterThan<float>(opacity[i], default),
                value = (gain * from[i]) & isVisible;
            to[i] += value;
            to[i + from.Length] += curve.Light(value) & isVisible;
            to[i + 2 * from.Length] += Highlights.Clipped(value) & Vector<float>.One;
            to[i + 3 * from.Length] += isVisible & Vector<float>.One;
        }
    }
}
