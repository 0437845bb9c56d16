using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Denoising;

/// <summary>
/// A sensor's noise averages out in light, and not in stored values, whose mean is darker than the scene. With light as the square
/// of a value, smoothing a variance v out of a mean m loses sqrt(m^2 + v) - m. That shows as dull shadows with a colour cast.
/// </summary>
internal static class MeanLight
{
    /// <summary>Of each of two box filters, at a quarter of the size.</summary>
    private const int Radius = 2;

    /// <summary>Half a grey level. Clipping raises the mean as the curve lowers it.</summary>
    private const float Black = 0.5f / 255;

    /// <summary>What each channel has lost, in opponent colours.</summary>
    public static Planes Loss(ScaledCanvas noisy, Planes smooth)
    {
        (Planes photo, Planes residual) = (noisy.Colours.Clone().ToRgb(), smooth.Clone().ToRgb());
        ScaledCanvas half = noisy.Halved();
        Matrix Nearby(Matrix plane) =>
            Resampling.BoxMean(Resampling.BoxMean(half.Halve(noisy.Halve(plane)), Radius), Radius);
        Matrix weights = Nearby(noisy.Known);
        Vectors.Invert(1e-6f, weights.All);
        Matrix LossOf(Matrix values, Matrix scratch)
        {
            Matrix clipped = values.Blank();
            Describe(values, noisy.Known, scratch, clipped);
            Matrix loss = Nearby(values);
            Estimate(weights, Nearby(scratch), Nearby(clipped), loss);
            return loss;
        }
        return new Planes([.. photo.Zip(residual, LossOf)], ColourSpace.Rgb)
            .ToOpponent()
            .Map(loss => noisy.Doubled(half.Doubled(loss)));
    }

    /// <summary>Leaves the values, the squares of what was removed and 1 for a clipped value, each 0 where it is unknown.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Describe(Matrix noisy, Matrix known, Matrix smoothThenSquares, Matrix clipped)
    {
        Span<Vector<float>> values = Vectors.Of(noisy.All),
            isKnown = Vectors.Of(known.All),
            squares = Vectors.Of(smoothThenSquares.All),
            isClipped = Vectors.Of(clipped.All);
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> removed = values[i] - squares[i],
                isBlack = Vector.LessThan<float>(values[i], new(Black)),
                isWhite = Highlights.Clipped(values[i]);
            (values[i], squares[i], isClipped[i]) =
                (isKnown[i] * values[i], isKnown[i] * removed * removed, isKnown[i] & (isBlack | isWhite));
        }
    }

    /// <summary>The loss fades as values are clipped, and is none where half are: then the scene itself is beyond the range.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Estimate(Matrix weights, Matrix squares, Matrix clipped, Matrix meansThenLoss)
    {
        Span<Vector<float>> weight = Vectors.Of(weights.All),
            variance = Vectors.Of(squares.All),
            share = Vectors.Of(clipped.All),
            values = Vectors.Of(meansThenLoss.All);
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> mean = Vector.MaxNative(weight[i] * values[i], default),
                trust = Vector.MaxNative(Vector<float>.One - 2 * weight[i] * share[i], default);
            values[i] = trust * (Vector.SquareRoot(mean * mean + weight[i] * variance[i]) - mean);
        }
    }
}
