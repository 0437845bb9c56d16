using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// Splits transforms of one length into a few shorter ones, by a butterfly and then a twiddle. The way back is the transpose:
/// twiddle first, with real and imaginary parts swapped going in and coming out.
/// </summary>
internal sealed unsafe class FftStage
{
    private const int Lanes = StripFft.Lanes,
        Element = StripFft.Element;

    /// <summary>For each butterfly, the cosine and sine for each of its legs.</summary>
    private readonly float[] twiddles;

    /// <param name="span">The length to split.</param>
    public FftStage(int span)
    {
        Radix = span % 4 == 0 ? 4 : 2;
        while (span % Radix != 0)
            Radix++;
        (Gap, twiddles) = (span / Radix, new float[2 * span]);
        for (int at = 0; at < span; at++)
            (twiddles[2 * at], twiddles[2 * at + 1]) = Root(at / Radix * (at % Radix), span);
    }

    public int Radix { get; }

    /// <summary>The indices between a butterfly's legs, and the length of the shorter transforms.</summary>
    public int Gap { get; }

    /// <summary>exp(-2 pi i k / n)</summary>
    public static (float Cosine, float Sine) Root(int k, int n) =>
        ((float)double.CosPi(2.0 * k / n), (float)-double.SinPi(2.0 * k / n));

    /// <summary>Runs on each span in some length of a strip.</summary>
    [MethodImpl(Compile.Hot)]
    public void Forward(float* strip, int length) => Run<No>(strip, length);

    [MethodImpl(Compile.Hot)]
    public void Backward(float* strip, int length) => Run<Yes>(strip, length);

    [MethodImpl(Compile.Inline)]
    private void Run<TBackward>(float* strip, int length)
        where TBackward : struct, IFlag
    {
        switch (Radix)
        {
            case 2:
                Run<TBackward, Radix2>(default, strip, length);
                break;
            case 3:
                Run<TBackward, Radix3>(default, strip, length);
                break;
            case 4:
                Run<TBackward, Radix4>(default, strip, length);
                break;
            case 5:
                Run<TBackward, Radix5>(default, strip, length);
                break;
            default:
                Run<TBackward, OddRadix>(new(Radix), strip, length);
                break;
        }
    }

    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void Run<TBackward, TButterfly>(TButterfly butterfly, float* strip, int length)
        where TBackward : struct, IFlag
        where TButterfly : struct, IButterfly
    {
        if (Gap > 1)
            Registers.Run(new Sweep<TBackward, Yes, TButterfly>(this, butterfly, strip, length));
        else
            Registers.Run(new Sweep<TBackward, No, TButterfly>(this, butterfly, strip, length));
    }

    private readonly struct Sweep<TBackward, TTwiddles, TButterfly>(
        FftStage stage,
        TButterfly butterfly,
        float* strip,
        int length
    ) : ISimdLoop
        where TBackward : struct, IFlag
        where TTwiddles : struct, IFlag
        where TButterfly : struct, IButterfly
    {
        [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            (nint step, nint radix, TButterfly own) = (stage.Gap * Element, stage.Radix, butterfly);
            fixed (float* firstTurns = stage.twiddles)
            {
                for (float* span = strip, end = strip + length * Element; span < end; span += radix * step)
                    for (float* element = span, turns = firstTurns; element < span + step; element += Element, turns += 2 * radix)
                        for (float* at = element; at < element + Lanes; at += V.Count)
                            own.Run<V, Legs<V, TBackward, TTwiddles>>(new(at, step, turns));
            }
        }
    }

    [method: MethodImpl(Compile.Inline)]
    private readonly struct Legs<V, TBackward, TTwiddles>(float* first, nint step, float* turns) : ILegs<V>
        where V : unmanaged, ILanes<V>
        where TBackward : struct, IFlag
        where TTwiddles : struct, IFlag
    {
        [MethodImpl(Compile.Inline)]
        public ComplexLanes<V> Load(int leg)
        {
            float* at = first + leg * step;
            return TBackward.IsSet ? Turned(new(V.Load(at + Lanes), V.Load(at)), leg) : StripFft.Load<V>(at);
        }

        [MethodImpl(Compile.Inline)]
        public void Store(int leg, ComplexLanes<V> value) =>
            StripFft.Store(TBackward.IsSet ? new(value.Imaginary, value.Real) : Turned(value, leg), first + leg * step);

        [MethodImpl(Compile.Inline)]
        private ComplexLanes<V> Turned(ComplexLanes<V> value, int leg) =>
            TTwiddles.IsSet && leg > 0 ? value.Turned(V.Of(turns[2 * leg]), V.Of(turns[2 * leg + 1])) : value;
    }
}
