using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// The linear step of a deconvolution: the x that minimises |x - p|^2 + weight |K x - q|^2 for a periodic K. Each strip is
/// transformed across, solved and transformed back while it is in cache.
/// </summary>
internal sealed unsafe class Reconciliation
{
    private readonly StripFft across;
    private readonly ColumnSpectra kernel;
    private readonly ColumnSpectra[] sides;

    /// <param name="fft">Of the images' size.</param>
    /// <param name="response">K.</param>
    public Reconciliation(Fft fft, Spectrum response)
    {
        (across, kernel, sides) = (fft.Across, fft.NewColumns(), [fft.NewColumns(), fft.NewColumns()]);
        for (int strip = 0; strip < kernel.Strips; strip++)
            fft.Gather(response, strip, kernel);
    }

    /// <summary>Takes p and q, and writes x and K x.</summary>
    public void Run(Matrix p, Matrix q, float weight, Matrix x, Matrix kx, Job job)
    {
        job.For(sides.Length, side => sides[side].Read(side == 0 ? p : q, job.SharedBy(sides.Length)));
        job.For(kernel.Strips, strip => Registers.Run(new Solving(this, weight, strip)));
        job.For(sides.Length, side => sides[side].Write(side == 0 ? x : kx, job.SharedBy(sides.Length)));
    }

    /// <summary>X = (P + weight conj(K) Q) / (1 + weight |K|^2)</summary>
    private readonly struct Solving(Reconciliation owner, float weight, int strip) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            float* sharp = owner.sides[0].Strip(strip),
                blurred = owner.sides[1].Strip(strip),
                response = owner.kernel.Strip(strip);
            owner.across.Forward(sharp);
            owner.across.Forward(blurred);
            (V one, V weights) = (V.Of(1), V.Of(weight));
            for (nint element = 0, end = owner.across.Length * StripFft.Element; element < end; element += StripFft.Element)
            {
                for (nint at = element; at < element + StripFft.Lanes; at += V.Count)
                {
                    ComplexLanes<V> k = StripFft.Load<V>(response + at);
                    V gain = one / V.MultiplyAdd(weights, V.MultiplyAdd(k.Real, k.Real, k.Imaginary * k.Imaginary), one);
                    ComplexLanes<V> back = StripFft.Load<V>(blurred + at).Turned(k.Real, default(V) - k.Imaginary),
                        x = StripFft.Load<V>(sharp + at).Plus(weights, back) * gain;
                    StripFft.Store(x, sharp + at);
                    StripFft.Store(x.Turned(k.Real, k.Imaginary), blurred + at);
                }
            }
            owner.across.Backward(blurred);
            owner.across.Backward(sharp);
        }
    }
}
