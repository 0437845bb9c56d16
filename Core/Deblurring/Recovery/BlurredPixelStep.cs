using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// One Douglas-Rachford step on the blurred pixels t: g += a (argmin [weight loss(t - b) + mu |t - (2 K x - g)|^2] - K x).
/// The loss is Huber's, taken in R, G and B. A clipped value only says that the light was at least that bright.
/// </summary>
/// <param name="observed">b, in R, G and B.</param>
/// <param name="trust">weight / (weight + mu) for each pixel.</param>
/// <param name="clipLevel">Observed values from here up are clipped.</param>
/// <param name="largestPull">The furthest that an observation can move t: Huber's knee over mu.</param>
internal sealed class BlurredPixelStep(Matrix[] observed, Matrix trust, float clipLevel, float largestPull)
{
    /// <summary>Updates some rows of the proposals g, given K x. Both are in opponent colours.</summary>
    [MethodImpl(Compile.Hot)]
    public void Run(Matrix[] blurred, int first, int rows, Matrix[] proposals)
    {
        Span<Vector<float>> Band(Matrix matrix) => Vectors.Of(matrix.Band(first, rows));
        Span<Vector<float>> trusts = Band(trust);
        if (observed.Length != 3)
        {
            Span<Vector<float>> kx = Band(blurred[^1]),
                g = Band(proposals[^1]),
                b = Band(observed[^1]);
            for (int i = 0; i < g.Length; i++)
                g[i] += Solver.Relaxation * (kx[i] - g[i] + Pull(kx[i] + kx[i] - g[i], b[i], trusts[i]));
        }
        if (observed.Length < 3)
            return;

        Span<Vector<float>> kx0 = Band(blurred[0]),
            kx1 = Band(blurred[1]),
            kx2 = Band(blurred[2]);
        Span<Vector<float>> g0 = Band(proposals[0]),
            g1 = Band(proposals[1]),
            g2 = Band(proposals[2]);
        Span<Vector<float>> red = Band(observed[0]),
            green = Band(observed[1]),
            blue = Band(observed[2]);
        for (int i = 0; i < trusts.Length; i++)
        {
            Vector<float> gap0 = kx0[i] - g0[i],
                gap1 = kx1[i] - g1[i],
                gap2 = kx2[i] - g2[i];
            Vector<float> t0 = kx0[i] + gap0,
                t1 = kx1[i] + gap1,
                t2 = kx2[i] + gap2;
            Opponent.ToRgb(ref t0, ref t1, ref t2);
            (t0, t1, t2) = (Pull(t0, red[i], trusts[i]), Pull(t1, green[i], trusts[i]), Pull(t2, blue[i], trusts[i]));
            Opponent.FromRgb(ref t0, ref t1, ref t2);
            g0[i] += Solver.Relaxation * (gap0 + t0);
            g1[i] += Solver.Relaxation * (gap1 + t1);
            g2[i] += Solver.Relaxation * (gap2 + t2);
        }
    }

    [MethodImpl(Compile.Inline)]
    private Vector<float> Pull(Vector<float> value, Vector<float> seen, Vector<float> share)
    {
        Vector<float> limit = new(largestPull);
        return Vector.ClampNative(
            (seen - value) * share,
            Vector.AndNot(-limit, Vector.GreaterThanOrEqual<float>(seen, new(clipLevel))),
            limit
        );
    }
}
