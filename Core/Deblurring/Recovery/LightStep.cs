using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// One Gauss-Newton step on the sharp light z, pixel by pixel: argmin over z &gt;= floor of |shown(z) - target|^2 + mu |z - (2x -
/// g)|^2. The first norm weighs luma and chroma by the prior's penalties.
/// </summary>
/// <param name="Toe">Of the curve through which the prior sees.</param>
/// <param name="Targets">From the prior, in opponent colours.</param>
/// <param name="Penalties">Their weights.</param>
/// <param name="Mu">The weight of the convolution's own estimate.</param>
/// <param name="Floors">The least light of each pixel.</param>
internal sealed unsafe record LightStep(float Toe, Matrix[] Targets, float[] Penalties, float Mu, Matrix[] Floors)
{
    /// <summary>The share of its distance from x that g keeps before the step.</summary>
    public float Kept { get; init; } = 1;

    /// <summary>Whether the Douglas-Rachford step g += a (z - x) follows.</summary>
    public bool Proposes { get; init; }

    /// <summary>Updates some rows of z. All are in R, G and B.</summary>
    public void Run(Matrix[] x, Matrix[] g, int first, int rows, Matrix[] z)
    {
        Channel Band(int channel)
        {
            float* Start(Matrix[] planes) => (float*)Unsafe.AsPointer(ref planes[channel].Band(first, rows)[0]);
            return new(Start(x), Start(g), Start(z), Start(Floors), Start(Targets));
        }
        if (z.Length >= 3)
            Registers.Run(new Colours(this, Band(0), Band(1), Band(2), rows * z[0].Stride));
        if (z.Length != 3)
            Registers.Run(new Grey(this, Band(z.Length - 1), rows * z[0].Stride));
    }

    /// <summary>The same rows of each plane of one channel.</summary>
    private readonly struct Channel(float* x, float* g, float* z, float* floor, float* target)
    {
        [MethodImpl(Compile.Inline)]
        public V Target<V>(nint at)
            where V : unmanaged, ILanes<V> => V.Load(target + at);

        /// <summary>The step of this channel by itself, and how far a further pull on what is shown would move it.</summary>
        /// <param name="at">The first pixel.</param>
        /// <param name="aim">Its target.</param>
        /// <param name="weights">What to balance.</param>
        /// <param name="misfit">Gains what is left between the target and what is shown after that step.</param>
        /// <param name="give">Gains how far the pull would move what is shown.</param>
        [MethodImpl(Compile.Inline)]
        public (V Step, V Response) Solve<V>(nint at, V aim, in Weights<V> weights, ref V misfit, ref V give)
            where V : unmanaged, ILanes<V>
        {
            V light = V.Load(z + at),
                estimate = V.Load(x + at),
                pull = weights.Mu * V.MultiplyAdd(weights.Kept, estimate - V.Load(g + at), estimate - light);
            (V shown, V slope) = weights.Companding.Of(light);
            V error = aim - shown,
                weighted = weights.Rho * slope,
                inverse = V.Of(1) / V.MultiplyAdd(weighted, slope, weights.Mu),
                step = inverse * V.MultiplyAdd(weighted, error, pull),
                response = inverse * slope;
            misfit += error - slope * step;
            give.Accumulate(slope, response);
            return (step, response);
        }

        [MethodImpl(Compile.Inline)]
        public void Move<V>(nint at, V step, V kept, bool proposes)
            where V : unmanaged, ILanes<V>
        {
            V light = V.Max(V.Load(z + at) + step, V.Load(floor + at)),
                estimate = V.Load(x + at),
                proposal = V.MultiplyAdd(kept, V.Load(g + at) - estimate, estimate);
            light.Store(z + at);
            if (proposes)
                V.MultiplyAdd(V.Of(Solver.Relaxation), light - estimate, proposal).Store(g + at);
        }
    }

    /// <summary>The step's settings, in registers.</summary>
    [method: MethodImpl(Compile.Inline)]
    private readonly struct Weights<V>(LightStep step, float rho)
        where V : unmanaged, ILanes<V>
    {
        public Companding<V> Companding { get; } = new(step.Toe);

        public V Rho { get; } = V.Of(rho);

        public V Mu { get; } = V.Of(step.Mu);

        public V Kept { get; } = V.Of(step.Kept);
    }

    private readonly struct Grey(LightStep step, Channel grey, int length) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            (Channel own, Weights<V> weights, bool proposes) = (grey, new(step, step.Penalties[^1]), step.Proposes);
            for (nint at = 0, end = length; at < end; at += V.Count)
            {
                V unused = default;
                own.Move(at, own.Solve(at, own.Target<V>(at), weights, ref unused, ref unused).Step, weights.Kept, proposes);
            }
        }
    }

    /// <summary>
    /// In R, G and B the prior's weight is rho I + beta 1 1'. So each channel takes its own step, and then all answer one shared
    /// pull (Sherman-Morrison).
    /// </summary>
    private readonly struct Colours(LightStep step, Channel red, Channel green, Channel blue, int length) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            (Channel c0, Channel c1, Channel c2) = (red, green, blue);
            (Weights<V> weights, bool proposes) = (new(step, step.Penalties[1]), step.Proposes);
            V beta = V.Of((step.Penalties[0] - step.Penalties[1]) / 3);
            for (nint at = 0, end = length; at < end; at += V.Count)
            {
                (V aim0, V aim1, V aim2) = Opponent.ToRgb(c0.Target<V>(at), c1.Target<V>(at), c2.Target<V>(at));
                V misfit = default,
                    give = default;
                (V step0, V response0) = c0.Solve(at, aim0, weights, ref misfit, ref give);
                (V step1, V response1) = c1.Solve(at, aim1, weights, ref misfit, ref give);
                (V step2, V response2) = c2.Solve(at, aim2, weights, ref misfit, ref give);
                V shared = beta * misfit / V.MultiplyAdd(beta, give, V.Of(1));
                c0.Move(at, V.MultiplyAdd(shared, response0, step0), weights.Kept, proposes);
                c1.Move(at, V.MultiplyAdd(shared, response1, step1), weights.Kept, proposes);
                c2.Move(at, V.MultiplyAdd(shared, response2, step2), weights.Kept, proposes);
            }
        }
    }
}
