using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>What can be said of a picture's edges without a kernel.</summary>
internal static class EdgeMeasures
{
    /// <summary>Whether detail of a few pixels' size stays under 0.5% of the brightness, as in a clear sky.</summary>
    public static bool AreMissing(Matrix grey)
    {
        const int Coarse = 8;
        Matrix fine = Resampling.BoxMean(grey, 2);
        Vectors.AddScaled(-1, Resampling.BoxMean(grey, Coarse).All, fine.All);
        fine = fine.Crop(Coarse, Coarse, fine.Rows - 2 * Coarse, fine.Columns - 2 * Coarse);
        return !(Math.Sqrt(Vectors.Dot(fine.All, fine.All) / (fine.Rows * fine.Columns)) > 0.005 * grey.Mean() + 1e-9);
    }

    /// <summary>1 if edges run every way alike, and 0 if all run one way, as at a bare horizon.</summary>
    public static double Isotropy(Matrix grey)
    {
        // So coarse and smooth that noise and the pixel grid have no say. The smoothing darkens two pixels of border.
        float scale = Math.Min(1, 128f / Math.Min(grey.Rows, grey.Columns));
        Matrix small = Resampling.BoxMean(Resampling.BoxMean(Resampling.Shrink(grey, scale), 1), 1);
        var tensor = default(StructureTensor);
        for (int y = 3; y < small.Rows - 3; y++)
            for (int x = 3; x < small.Columns - 3; x++)
                tensor += StructureTensor.Of(small[y, x + 1] - small[y, x - 1], small[y + 1, x] - small[y - 1, x]);
        return tensor.Weakest / (tensor.Mean + 1e-20);
    }

    /// <summary>
    /// How much of the strong edges' rise over six pixels is made within one, in the direction where that is least. It is a
    /// sixth for a ramp, and above a quarter in a sharp photo.
    /// </summary>
    public static double Steepness(Matrix grey)
    {
        Matrix smooth = Resampling.BoxMean(grey, 1);
        Vectors.Combine(0.8f, smooth.All, 0.2f, grey.All, smooth.All);
        (int X, int Y)[] directions = [(1, 0), (0, 1), (1, 1), (-1, 1)];
        return directions.Min(way =>
            Rise(smooth, way.X, way.Y) / Rise(smooth, 6 * way.X, 6 * way.Y) / Math.Sqrt(double.Hypot(way.X, way.Y))
        );
    }

    /// <summary>The 4-norm of the differences over a distance, which the strongest edges decide.</summary>
    [MethodImpl(Compile.Hot)]
    private static double Rise(Matrix grey, int across, int down)
    {
        const int Border = 8;
        double sum = 1e-40;
        for (int y = Border; y < grey.Rows - Border; y++)
        {
            for (int x = Border; x < grey.Columns - Border; x++)
            {
                double difference = grey[y + down, x + across] - grey[y, x];
                sum += difference * difference * difference * difference;
            }
        }
        return Math.Pow(sum, 0.25);
    }
}
