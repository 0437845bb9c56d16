using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Recovery;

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

    /// <summary>
    /// The noise as stored over the error in light: 0 where the pixel is unknown, and negative where it is only a lower bound.
    /// Memory limits the steps, so one plane holds all this.
    /// </summary>
    private readonly Matrix precisions;

    private readonly float knee;

    /// <param name="stored">The channel, smoothly continued where it is unknown.</param>
    /// <param name="known">1 where it is known, else 0.</param>
    /// <param name="capture">How it came to be.</param>
    /// <param name="reach">The kernel's.</param>
    [MethodImpl(Compile.Hot)]
    public BlurredLightPixels(Matrix stored, Matrix known, Capture capture, (int X, int Y) reach)
    {
        // Each matrix first holds the stored values that it is worked out from. A clipped pixel spills into its neighbours.
        reach = (reach.X + 2, reach.Y + 2);
        (Light, precisions, Floor) = (stored.Clone(), Resampling.BoxMean(stored, 1), LocalRange.Least(stored, reach));
        Span<Vector<float>> light = Vectors.Of(Light.All),
            floor = Vectors.Of(Floor.All),
            precision = Vectors.Of(precisions.All),
            beside = Vectors.Of(LocalRange.Greatest(stored, (1, 1)).All),
            most = Vectors.Of(LocalRange.Greatest(precisions, reach).All),
            isKnown = Vectors.Of(known.All);
        (ToneCurve curve, knee) = (capture.Curve ?? ToneCurve.Straight, OutlierSigmas * capture.Noise);
        for (int i = 0; i < light.Length; i++)
        {
            Vector<float> darkest = curve.Light(Vector.MaxNative(default, floor[i] + new Vector<float>(NoiseDip))),
                brightest = curve.Light(most[i]),
                noise = curve.Slope(Vector.MaxNative(precision[i], new(0.03f))) * capture.Factor.At(precision[i]),
                doubt = new Vector<float>(capture.KernelError) + (Highlights.Clipped(most[i]) & new Vector<float>(ClippedError)),
                error = doubt * (brightest - darkest) / capture.Noise;
            light[i] = Vector.MaxNative(curve.Light(light[i]), default);
            floor[i] = Vector.ClampNative((brightest * (1 / GlareRatio) - darkest) * 0.5f, default, 0.95f * darkest);
            precision[i] = isKnown[i] / Vector.SquareRoot(noise * noise + error * error);
            precision[i] = Vector.ConditionalSelect(Highlights.Clipped(beside[i]), -precision[i], precision[i]);
        }
    }

    public Matrix Light { get; }

    /// <summary>
    /// The least that the sharp light may be. What lies in a lamp's glare cannot be recovered, so there it stays above the
    /// darkest light in reach, which keeps a black ring from forming. Elsewhere it is 0.
    /// </summary>
    public Matrix Floor { get; }

    /// <summary>
    /// One Douglas-Rachford step on some rows of t: g += a (argmin [loss(t - b) + mu |t - (2 K x - g)|^2 / 2] - K x). Before it,
    /// g keeps only a share of its distance from K x.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Step(Matrix blurred, float mu, float kept, int first, int rows, Matrix proposal)
    {
        Span<Vector<float>> Band(Matrix matrix) => Vectors.Of(matrix.Band(first, rows));
        Span<Vector<float>> kx = Band(blurred),
            g = Band(proposal),
            b = Band(Light),
            precision = Band(precisions);
        float reach = knee / mu;
        for (int i = 0; i < g.Length; i++)
        {
            Vector<float> gap = kept * (kx[i] - g[i]),
                weight = precision[i] * precision[i],
                pull = (b[i] - kx[i] - gap) * weight / (weight + new Vector<float>(mu)),
                limit = reach * precision[i];
            pull = Vector.ClampNative(pull, Vector.MinNative(-limit, default), Vector.Abs(limit));
            g[i] = kx[i] - gap + Solver.Relaxation * (gap + pull);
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
                float error = (Light[y, x] - blurred[y, x]) * Math.Abs(precisions[y, x]);
                residual[y, x] = error < 0 && precisions[y, x] < 0 ? 0 : error;
            }
        }
        return residual;
    }
}
