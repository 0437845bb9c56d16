using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;
using Simd = System.Numerics.Vector;
using Values = System.Numerics.Vector<float>;

namespace PatchRestore.Camera;

/// <summary>How a photo's noise follows its brightness: a factor at even steps from black to white.</summary>
internal sealed class BrightnessCurve(float[] factors)
{
    private const int MeasuredSteps = 10,
        Steps = 32;

    public static BrightnessCurve Flat { get; } = new([1, 1]);

    /// <summary>
    /// Fits a parabola to the logarithm of the floor at each brightness. A brightness that occurs only in texture has too high a
    /// floor, so those above the curve lose their say.
    /// </summary>
    public static BrightnessCurve Fit(NoiseBlocks blocks)
    {
        List<Point> points = Measure(blocks);
        if (points.Count < 2)
            return Flat;

        Vector<double> fit = CreateVector.Dense<double>(3);
        for (int round = 0; round < 6; round++)
        {
            // The ridge leans towards a flat curve.
            Matrix<double> normal = CreateMatrix.DenseOfDiagonalArray([1e-6, 0.01f, 0.001f]);
            Vector<double> right = CreateVector.Dense<double>(3);
            foreach (Point point in points)
            {
                Vector<double> terms = Terms(point.Brightness);
                double weight = point.Weight / (1 + Math.Pow(Math.Max(0, point.Level - terms * fit) / 0.3f, 2));
                (normal, right) = (normal + weight * terms.OuterProduct(terms), right + weight * point.Level * terms);
            }
            fit = normal.Cholesky().Solve(right);
        }

        (double darkest, double brightest) = (points.Min(point => point.Brightness), points.Max(point => point.Brightness));
        float Factor(int step) =>
            (float)Math.Clamp(Math.Exp(fit * Terms(Math.Clamp((double)step / Steps, darkest, brightest))), 0.4, 4);
        return new([.. Enumerable.Range(0, Steps + 1).Select(Factor)]);
    }

    /// <summary>The same curve, scaled to be 1 at a brightness.</summary>
    public BrightnessCurve RelativeTo(float brightness) => new(Array.ConvertAll(factors, factor => factor / At(brightness)));

    [MethodImpl(Compile.Inline)]
    public float At(float brightness) => new LookupTable(factors).At(Math.Clamp(brightness, 0, 1));

    [MethodImpl(Compile.Inline)]
    public Values At(Values brightness) => new LookupTable(factors).At(Simd.ClampNative(brightness, Values.Zero, Values.One));

    /// <summary>Noise changes fastest in the shadows, so the parabola is one of the square root.</summary>
    private static Vector<double> Terms(double brightness)
    {
        double root = Math.Sqrt(Math.Max(0, brightness)) - 0.6;
        return CreateVector.Dense([1, root, root * root]);
    }

    private static List<Point> Measure(NoiseBlocks blocks)
    {
        // Noise grows alike in every channel, and texture mostly in the luma. A toned or grey picture has no noise in its colour.
        float[][] overall = [.. Enumerable.Range(0, Math.Min(3, blocks.Channels)).Select(channel => blocks.Floor(channel, 0.1f))];
        bool hasColourNoise = overall.Length == 3 && overall[1][2] > 0.01f * overall[0][2];
        List<Point> points = [];
        foreach (
            int[] step in Enumerable
                .Range(0, blocks.Count)
                .GroupBy(block => (int)(MeasuredSteps * blocks.Brightness[block]))
                .Select(step => step.ToArray())
        )
        {
            if (step.Length < NoiseBlocks.Fewest)
                continue;
            double Level(int channel)
            {
                float[] floor = blocks.Floor(channel, 0.1f, overall[channel], step);
                return Enumerable.Range(2, 5).Average(ring => Math.Log(floor[ring] / overall[channel][ring])) / 2;
            }
            double level = hasColourNoise ? Math.Min(Level(0), (Level(1) + Level(2)) / 2 + 0.1f) : Level(0);
            points.Add(
                new(step.Average(block => blocks.Brightness[block]), level, Math.Sqrt((double)step.Length / blocks.Count))
            );
        }
        return points;
    }

    /// <summary>The level is the logarithm of the noise at a brightness, over that of the whole photo.</summary>
    private readonly record struct Point(double Brightness, double Level, double Weight);
}
