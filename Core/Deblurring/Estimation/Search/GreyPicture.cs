using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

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
        ReadOnlySpan<float> alpha = strip.Alpha;
        for (int row = 0; row < strip.Height / bin; row++)
        {
            Span<float> stored = Stored.Row(firstRow + row),
                light = Light.Row(firstRow + row),
                known = Known.Row(firstRow + row),
                clipped = Clipped.Row(firstRow + row);
            for (int line = 0; line < bin * strip.Channels; line++)
            {
                ReadOnlySpan<float> plane = strip.Plane(line / bin);
                for (int x = 0, at = (row * bin + line % bin) * strip.Width; x < known.Length; x++)
                {
                    (float values, float lights, float count) = (0, 0, 0);
                    for (int end = at + bin; at < end; at++)
                    {
                        float value = gain * plane[at];
                        if (!alpha.IsEmpty && alpha[at] <= 0)
                            continue;
                        (values, lights, count) = (values + value, lights + curve.Light(value), count + 1);
                        if (value >= Highlights.ClipLevel)
                            clipped[x]++;
                    }
                    (stored[x], light[x], known[x]) = (stored[x] + values, light[x] + lights, known[x] + count);
                }
            }
            for (int x = 0; x < known.Length; x++)
            {
                float share = 1 / Math.Max(1, known[x]);
                (stored[x], light[x], clipped[x]) = (stored[x] * share, light[x] * share, clipped[x] * share);
                known[x] /= bin * bin * strip.Channels;
            }
        }
    }
}
