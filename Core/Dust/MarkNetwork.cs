using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust;

/// <summary>
/// A small U-Net (Ronneberger and others 2015) that tells marks from detail by their shape and their surroundings.
/// Training/dust makes the same inputs, and the weights.
/// </summary>
internal static class MarkNetwork
{
    /// <summary>Each wanted pixel's log odds of lying in a bright mark, and in a dark one.</summary>
    /// <param name="rgb">A part of the picture. The results are made in its workspace.</param>
    /// <param name="place">Where that lies.</param>
    /// <param name="wanted">A part of that.</param>
    /// <param name="job">Where to run.</param>
    public static Matrix[] Odds(Matrix[] rgb, Region place, Region wanted, Job job) =>
        Network.Bundled("dust").Run(Inputs(rgb[0], rgb[1], rgb[2]), place, wanted, job);

    /// <summary>Each is scaled to a spread of about 1.</summary>
    private static Matrix[] Inputs(Matrix red, Matrix green, Matrix blue)
    {
        Matrix light = Sum(1 / 3f, Sum(1, red, 1, green), 1 / 3f, blue),
            fine = Detail(light, 1),
            coarse = Detail(light, 6);
        (float Gain, Matrix Plane)[] inputs =
        [
            (2, light.Map(value => value - 0.5f)),
            (16, fine),
            (5, coarse),
            (3, Contrast(fine)),
            (3, Contrast(coarse)),
            (6, Morphology.Peaks(light, 2)),
            (6, Morphology.Pits(light, 2)),
            (6, Detail(Sum(1, red, -1, blue), 6)),
            (12, Detail(Sum(1, green, -1, light), 6)),
        ];
        foreach ((float gain, Matrix plane) in inputs)
            Vectors.Scale(gain, plane.All);
        return Array.ConvertAll(inputs, input => input.Plane);
    }

    private static Matrix Detail(Matrix plane, int radius) => Sum(1, plane, -1, LocalMean(plane, radius));

    /// <summary>Detail against the detail nearby, from -1 to 1: what stands out from grain and texture.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Contrast(Matrix detail)
    {
        Matrix contrast = Resampling.BoxMean(detail.Map(Math.Abs), 10);
        for (int y = 0; y < detail.Rows; y++)
        {
            Span<float> own = detail.Row(y),
                row = contrast.Row(y);
            for (int x = 0; x < row.Length; x++)
                row[x] = own[x] / (Math.Abs(own[x]) + 5 * row[x] + 0.01f);
        }
        return contrast;
    }

    /// <summary>The mean over the part of a square that lies inside the picture.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix LocalMean(Matrix plane, int radius)
    {
        Matrix means = Resampling.BoxMean(plane, radius),
            gains = plane.Blank(1, plane.Columns);
        for (int x = 0; x < plane.Columns; x++)
            gains[0, x] = Gain(x, plane.Columns);
        for (int y = 0; y < plane.Rows; y++)
        {
            Vectors.Multiply(gains.All, means.Band(y, 1), means.Band(y, 1));
            Vectors.Scale(Gain(y, plane.Rows), means.Band(y, 1));
        }
        return means;

        float Gain(int at, int length) => (2f * radius + 1) / (Math.Min(at, radius) + 1 + Math.Min(length - 1 - at, radius));
    }

    private static Matrix Sum(float a, Matrix x, float b, Matrix y)
    {
        Matrix sum = x.Blank();
        Vectors.Combine(a, x.All, b, y.All, sum.All);
        return sum;
    }
}
