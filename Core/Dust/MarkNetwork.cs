using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust;

/// <summary>
/// A small U-Net (Ronneberger and others 2015) that tells two kinds of mark from detail, by their shape and their surroundings.
/// Training/dust makes the same inputs, and the weights. The outline is the log odds at which a mark ends.
/// </summary>
internal sealed record MarkNetwork(string Name, MarkKind First, MarkKind Second, float Outline)
{
    /// <summary>The pixels along one of its coarsest map's.</summary>
    public const int Cell = 16;

    public static MarkNetwork Dust { get; } = new("dust", MarkKind.BrightDust, MarkKind.DarkDust, Outline: -1.2f);

    public static MarkNetwork Print { get; } = new("print", MarkKind.Crack, MarkKind.SensorSpot, Outline: -0.8f);

    /// <summary>Each wanted pixel's log odds of lying in a mark of the first kind, and of the second.</summary>
    /// <param name="rgb">A part of the picture. The results are made in its workspace.</param>
    /// <param name="place">Where that lies.</param>
    /// <param name="wanted">A part of that.</param>
    /// <param name="job">Where to run.</param>
    public Matrix[] Odds(Matrix[] rgb, Region place, Region wanted, Job job) =>
        Network.Bundled(Name).Run(Inputs(rgb), place, wanted, job);

    /// <summary>Each is scaled to a spread of about a half.</summary>
    public static Matrix[] Inputs(Matrix[] rgb)
    {
        Matrix light = ScanView.Brightness(rgb),
            fine = Resampling.Detail(light, 1);
        (float Gain, Matrix Plane)[] inputs =
        [
            (3, Sum(1, light, -1, light.Filled(0.5f))),
            (16, fine),
            (3, Contrast(fine)),
            (3, Contrast(Resampling.Detail(light, 6))),
            (6, TopHats(light, 2)),
            (4, TopHats(light, 6)),
            (3, Sum(1, rgb[0], -1, rgb[2])),
            (6, Sum(1, rgb[1], -1, light)),
        ];
        foreach ((float gain, Matrix plane) in inputs)
            Vectors.Scale(gain, plane.All);
        return Array.ConvertAll(inputs, input => input.Plane);
    }

    /// <summary>What is narrower than a square: positive where it is bright, and negative where it is dark.</summary>
    private static Matrix TopHats(Matrix plane, int radius) =>
        Sum(1, Morphology.Peaks(plane, radius), -1, Morphology.Pits(plane, radius));

    /// <summary>Detail against the detail nearby, from -1 to 1: what stands out from grain and texture.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Contrast(Matrix detail)
    {
        Matrix sizes = detail.Clone();
        foreach (ref Vector<float> size in Vectors.Of(sizes.All))
            size = Vector.Abs(size);
        Matrix contrast = Resampling.BoxMean(sizes, 10);
        Span<Vector<float>> own = Vectors.Of(detail.All),
            nearby = Vectors.Of(contrast.All);
        for (int at = 0; at < own.Length; at++)
            nearby[at] = own[at] / (Vector.Abs(own[at]) + 5 * nearby[at] + new Vector<float>(0.01f));
        return contrast;
    }

    private static Matrix Sum(float a, Matrix x, float b, Matrix y)
    {
        Matrix sum = x.Blank();
        Vectors.Combine(a, x.All, b, y.All, sum.All);
        return sum;
    }
}
