using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>Changes of contrast that are too smooth to change what a blur looks like.</summary>
internal static class LocalContrast
{
    /// <summary>
    /// The picture with its strong gradients scaled down to the level of the rest, so that every part of it has a say. At night
    /// a few lamps hold nearly all the contrast, and being clipped, they tell the least.
    /// </summary>
    /// <param name="grey">The picture.</param>
    /// <param name="clipped">If given, gradients fade out around its clipped pixels, unless those are everywhere.</param>
    /// <param name="reach">That of the blur, within which the scale must be nearly even.</param>
    /// <param name="job">Where to run.</param>
    public static Matrix Evened(Matrix grey, Matrix? clipped, int reach, Job job)
    {
        const float Anchor = 1e-4f; // Gradients leave the mean open.
        Matrix image = PeriodicGradient.Bridged(grey, 2 * reach),
            across = image.Blank(),
            down = image.Blank();
        PeriodicGradient.Steps(image, 0, across, down);
        if (clipped is not null)
            FadeAround(clipped, Math.Max(3, reach / 2), across, down);
        Subdue(across, down, Math.Max(6, reach), image);

        var fft = new Fft(image.Rows, image.Columns, image.Workspace);
        PeriodicGradient.Adjoint(across, down, 1, image);
        Spectrum spectrum = fft.Forward(image, job);
        Matrix gains = PeriodicGradient.Gain(fft);
        Vectors.Invert(Anchor, gains.All);
        spectrum.Filter(gains);
        fft.Inverse(spectrum, image, job);
        return image.Crop(0, 0, grey.Rows, grey.Columns);
    }

    /// <summary>Scales gradients down wherever those within some radius are stronger than usual, and gives the scales.</summary>
    public static void Subdue(Matrix across, Matrix down, int radius, Matrix scales)
    {
        Vectors.Multiply(across.All, across.All, scales.All);
        Vectors.AddSquares(down.All, scales.All);
        Matrix energy = CellMap.Around(CellMap.Means(scales, radius), nearby => nearby.Average());
        float usual = 2 * MathF.Pow((float)energy.Map(MathF.Sqrt).Mean(), 2) + 1e-30f;
        CellMap.Spread(energy.Map(local => MathF.Sqrt(usual / (usual + local))), radius, scales);
        Vectors.Multiply(across.All, scales.All, across.All);
        Vectors.Multiply(down.All, scales.All, down.All);
    }

    /// <summary>
    /// The usual size of a gradient at an edge. Gradients count by their energy, so the paper around some lettering, or the
    /// night around some lamps, makes no difference.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static float EdgeSlope(Matrix grey)
    {
        (double squares, double fourths) = (0, 0);
        for (int y = 1; y < grey.Rows; y++)
        {
            ReadOnlySpan<float> row = grey.Row(y),
                above = grey.Row(y - 1);
            for (int x = 1; x < row.Length; x++)
            {
                double energy = (row[x] - above[x]) * (row[x] - above[x]) + (row[x] - row[x - 1]) * (row[x] - row[x - 1]);
                (squares, fourths) = (squares + energy, fourths + energy * energy);
            }
        }
        return squares > 0 ? (float)Math.Sqrt(fourths / squares) : 0;
    }

    /// <summary>Scales the picture to the edges that the search's thresholds are made for.</summary>
    public static void Normalise(Matrix grey)
    {
        if (EdgeSlope(grey) is > 0 and var slope)
            Vectors.Scale(0.15f / slope, grey.All);
    }

    /// <summary>A smooth surface under the picture, through its darkest values within some radius.</summary>
    public static Matrix Floor(Matrix grey, int radius)
    {
        Matrix floor = grey.Blank();
        CellMap.Spread(CellMap.Around(CellMap.Least(grey, radius), nearby => nearby.Min()), radius, floor);
        return floor;
    }

    private static void FadeAround(Matrix clipped, int radius, Matrix across, Matrix down)
    {
        const double LeastKept = 0.3;
        Matrix kept = CellMap.Around(CellMap.Means(clipped, radius), nearby => nearby.Max() > 0.002f ? 0 : 1),
            scales = across.Blank();
        if (kept.Mean() < LeastKept)
            return;
        CellMap.Spread(kept, radius, scales);
        Vectors.Multiply(across.All, scales.All, across.All);
        Vectors.Multiply(down.All, scales.All, down.All);
    }
}
