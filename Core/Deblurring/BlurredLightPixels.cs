using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring;

/// <summary>
/// What each pixel of one channel says of the blurred light: a value with its noise, or only "at least this much".
/// </summary>
internal sealed class BlurredLightPixels
{
    /// <summary>Beyond this many sigma, a pixel pulls no harder.</summary>
    private const float OutlierSigmas = 4;

    /// <summary>
    /// The floor begins where the brightest light in reach is this many times the darkest, and is whole at thrice that.
    /// </summary>
    private const float GlareRatio = 2.5f;

    /// <summary>Added to the kernel's error beside a clipped pixel, whose light may be many times white.</summary>
    private const float ClippedError = 0.012f;

    /// <summary>The least of many stored values is low by about this, even in a clean photo.</summary>
    private const float NoiseDip = 2f / 255;

    // The error in light over the noise as stored, and the least and most that a pixel pulls, times mu.
    private readonly Matrix spreads,
        leastPulls,
        mostPulls;

    /// <param name="stored">The channel, smoothly continued where it is unknown.</param>
    /// <param name="known">1 where it is known, else 0.</param>
    /// <param name="capture">How it came to be.</param>
    /// <param name="reach">The kernel's.</param>
    [MethodImpl(Compile.Hot)]
    public BlurredLightPixels(Matrix stored, Matrix known, Capture capture, (int X, int Y) reach)
    {
        // Each matrix first holds the stored values that it is worked out from. A clipped pixel spills into its neighbours.
        (Light, spreads, leastPulls) = (stored.Clone(), Resampling.BoxMean(stored, 1), LocalRange.Greatest(stored, (1, 1)));
        reach = (reach.X + 2, reach.Y + 2);
        (Floor, mostPulls) = (LocalRange.Least(stored, reach), LocalRange.Greatest(spreads, reach));
        Span<Vector<float>> light = Vectors.Of(Light.All),
            floor = Vectors.Of(Floor.All),
            spread = Vectors.Of(spreads.All),
            least = Vectors.Of(leastPulls.All),
            most = Vectors.Of(mostPulls.All),
            isKnown = Vectors.Of(known.All);
        (ToneCurve curve, float knee) = (capture.Curve ?? ToneCurve.Straight, OutlierSigmas * capture.Noise);
        for (int i = 0; i < light.Length; i++)
        {
            Vector<float> darkest = curve.Light(Vector.MaxNative(default, floor[i] + new Vector<float>(NoiseDip))),
                brightest = curve.Light(most[i]),
                noise = curve.Slope(Vector.MaxNative(spread[i], new(0.03f))) * capture.Factor.At(spread[i]),
                doubt = new Vector<float>(capture.KernelError) + (Highlights.Clipped(most[i]) & new Vector<float>(ClippedError)),
                error = doubt * (brightest - darkest) / capture.Noise;
            light[i] = curve.Light(light[i]);
            floor[i] = Vector.ClampNative((brightest * (1 / GlareRatio) - darkest) * 0.5f, default, 0.95f * darkest);
            spread[i] = Vector.SquareRoot(noise * noise + error * error);
            most[i] = isKnown[i] * knee / spread[i];
            least[i] = Vector.AndNot(-most[i], Highlights.Clipped(least[i]));
        }
    }

    public Matrix Light { get; }

    /// <summary>
    /// The least that the sharp light may be. What lies in a lamp's glare cannot be recovered, so there it stays above the
    /// darkest light in reach, which keeps a black ring from forming. Elsewhere it is 0.
    /// </summary>
    public Matrix Floor { get; }

    /// <summary>
    /// One Douglas-Rachford step on some rows of t: g += a (argmin [loss(t - b) + mu |t - (2 K x - g)|^2 / 2] - K x).
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Step(Matrix blurred, float mu, int first, int rows, Matrix proposal)
    {
        Span<Vector<float>> Band(Matrix matrix) => Vectors.Of(matrix.Band(first, rows));
        Span<Vector<float>> kx = Band(blurred),
            g = Band(proposal),
            b = Band(Light),
            spread = Band(spreads),
            least = Band(leastPulls),
            most = Band(mostPulls);
        float reach = 1 / mu;
        for (int i = 0; i < g.Length; i++)
        {
            Vector<float> gap = kx[i] - g[i],
                pull = (b[i] - kx[i] - gap) / (Vector<float>.One + mu * spread[i] * spread[i]);
            g[i] += Solver.Relaxation * (gap + Vector.ClampNative(pull, reach * least[i], reach * most[i]));
        }
    }

    /// <summary>
    /// What some blurred light leaves unexplained, in stored values at a factor of 1; 0 where the pixel says nothing.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public Matrix Residual(Matrix blurred)
    {
        Matrix residual = blurred.Blank();
        for (int y = 0; y < residual.Rows; y++)
        {
            for (int x = 0; x < residual.Columns; x++)
            {
                float error = (Light[y, x] - blurred[y, x]) / spreads[y, x];
                residual[y, x] = (error < 0 ? leastPulls[y, x] : mostPulls[y, x]) == 0 ? 0 : error;
            }
        }
        return residual;
    }
}
