using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring;

/// <summary>
/// One Gauss-Newton step on the sharp light z, pixel by pixel: argmin over z &gt;= floor of |shown(z) - target|^2 + mu |z - (2x -
/// g)|^2. The first norm weighs luma and chroma by the prior's penalties.
/// </summary>
/// <param name="Companding">The curve through which the prior sees.</param>
/// <param name="Targets">From the prior, in opponent colours.</param>
/// <param name="Penalties">Their weights.</param>
/// <param name="Mu">The weight of the convolution's own estimate.</param>
/// <param name="Floors">The least light of each pixel.</param>
internal sealed record LightStep(Companding Companding, Matrix[] Targets, float[] Penalties, float Mu, Matrix[] Floors)
{
    /// <summary>The share of its distance from x that g keeps before the step.</summary>
    public float Kept { get; init; } = 1;

    /// <summary>Whether the Douglas-Rachford step g += a (z - x) follows.</summary>
    public bool Proposes { get; init; }

    /// <summary>Updates some rows of z. All are in R, G and B.</summary>
    public void Run(Matrix[] x, Matrix[] g, int first, int rows, Matrix[] z)
    {
        if (z.Length >= 3)
            Colours(x, g, first, rows, z);
        if (z.Length != 3)
            Grey(x[^1], g[^1], first, rows, z[^1]);
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<float> Proposal(Vector<float> x, Vector<float> gap, Vector<float> z) =>
        x - gap + Solver.Relaxation * (z - x);

    [MethodImpl(Compile.Hot)]
    private void Grey(Matrix x, Matrix g, int first, int rows, Matrix z)
    {
        Span<Vector<float>> Band(Matrix matrix) => Vectors.Of(matrix.Band(first, rows));
        Span<Vector<float>> xs = Band(x),
            gs = Band(g),
            zs = Band(z),
            floors = Band(Floors[^1]),
            targets = Band(Targets[^1]);
        (Companding companding, float rho, float mu, float kept) = (Companding, Penalties[^1], Mu, Kept);
        for (int i = 0; i < zs.Length; i++)
        {
            (Vector<float> shown, Vector<float> slope) = companding.Of(zs[i]);
            Vector<float> gap = kept * (xs[i] - gs[i]),
                force = rho * slope * (targets[i] - shown) + mu * (xs[i] + gap - zs[i]);
            zs[i] = Vector.MaxNative(zs[i] + force / (rho * slope * slope + new Vector<float>(mu)), floors[i]);
            if (Proposes)
                gs[i] = Proposal(xs[i], gap, zs[i]);
        }
    }

    /// <summary>
    /// In R, G and B the prior's weight is rho I + beta 1 1', so each 3x3 system is diagonal but for one outer product.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void Colours(Matrix[] x, Matrix[] g, int first, int rows, Matrix[] z)
    {
        Span<Vector<float>> Band(Matrix matrix) => Vectors.Of(matrix.Band(first, rows));
        Span<Vector<float>> x0 = Band(x[0]),
            x1 = Band(x[1]),
            x2 = Band(x[2]);
        Span<Vector<float>> g0 = Band(g[0]),
            g1 = Band(g[1]),
            g2 = Band(g[2]);
        Span<Vector<float>> z0 = Band(z[0]),
            z1 = Band(z[1]),
            z2 = Band(z[2]);
        Span<Vector<float>> floor0 = Band(Floors[0]),
            floor1 = Band(Floors[1]),
            floor2 = Band(Floors[2]);
        Span<Vector<float>> target0 = Band(Targets[0]),
            target1 = Band(Targets[1]),
            target2 = Band(Targets[2]);
        (Companding companding, float rho, float beta, float mu) =
            (Companding, Penalties[1], (Penalties[0] - Penalties[1]) / 3, Mu);
        float kept = Kept;
        Vector<float> one = Vector<float>.One,
            mus = new(mu);
        for (int i = 0; i < z0.Length; i++)
        {
            (Vector<float> e0, Vector<float> e1, Vector<float> e2) = (target0[i], target1[i], target2[i]);
            Opponent.ToRgb(ref e0, ref e1, ref e2);
            (Vector<float> u0, Vector<float> s0) = companding.Of(z0[i]);
            (Vector<float> u1, Vector<float> s1) = companding.Of(z1[i]);
            (Vector<float> u2, Vector<float> s2) = companding.Of(z2[i]);
            (e0, e1, e2) = (e0 - u0, e1 - u1, e2 - u2);
            Vector<float> shared = beta * (e0 + e1 + e2),
                d0 = one / (rho * s0 * s0 + mus),
                d1 = one / (rho * s1 * s1 + mus),
                d2 = one / (rho * s2 * s2 + mus);
            Vector<float> gap0 = kept * (x0[i] - g0[i]),
                gap1 = kept * (x1[i] - g1[i]),
                gap2 = kept * (x2[i] - g2[i]);
            Vector<float> step0 = d0 * (s0 * (rho * e0 + shared) + mu * (x0[i] + gap0 - z0[i])),
                step1 = d1 * (s1 * (rho * e1 + shared) + mu * (x1[i] + gap1 - z1[i])),
                step2 = d2 * (s2 * (rho * e2 + shared) + mu * (x2[i] + gap2 - z2[i]));

            // Sherman-Morrison
            (d0, d1, d2) = (d0 * s0, d1 * s1, d2 * s2);
            Vector<float> back = beta * (s0 * step0 + s1 * step1 + s2 * step2) / (one + beta * (s0 * d0 + s1 * d1 + s2 * d2));
            z0[i] = Vector.MaxNative(z0[i] + step0 - back * d0, floor0[i]);
            z1[i] = Vector.MaxNative(z1[i] + step1 - back * d1, floor1[i]);
            z2[i] = Vector.MaxNative(z2[i] + step2 - back * d2, floor2[i]);
            if (!Proposes)
                continue;
            g0[i] = Proposal(x0[i], gap0, z0[i]);
            g1[i] = Proposal(x1[i], gap1, z1[i]);
            g2[i] = Proposal(x2[i], gap2, z2[i]);
        }
    }
}
