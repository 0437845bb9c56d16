using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// Sixteen Fourier transforms of any one length, side by side and in place (Cooley and Tukey, mixed radix). A strip holds, for
/// each index, sixteen real parts and then sixteen imaginary parts, so no butterfly has to shuffle lanes. Frequencies lie in
/// digit-reversed order, which a convolution need not undo.
/// </summary>
internal sealed unsafe class StripFft
{
    public const int Lanes = Registers.Widest;
    public const int Element = 2 * Lanes;

    private readonly FftStage[] stages;

    public StripFft(int length)
    {
        List<FftStage> found = [];
        for (int span = length; span > 1; span /= found[^1].Radix)
            found.Add(new FftStage(span));
        (Length, stages, Places) = (length, [.. found], new int[length]);
        for (int frequency = 0; frequency < length; frequency++)
        {
            int digits = frequency;
            foreach (FftStage stage in stages)
            {
                (digits, int digit) = Math.DivRem(digits, stage.Radix);
                Places[frequency] += digit * stage.Gap * Element;
            }
        }
    }

    public int Length { get; }

    /// <summary>Where each frequency lies in a transformed strip, in floats.</summary>
    public int[] Places { get; }

    /// <summary>The next multiple of 16 with no prime factor above 5.</summary>
    public static int FastLength(int atLeast)
    {
        for (int length = Registers.Padded(atLeast); ; length += Registers.Widest)
        {
            int rest = length;
            foreach (int factor in (ReadOnlySpan<int>)[2, 3, 5])
                while (rest % factor == 0)
                    rest /= factor;
            if (rest == 1)
                return length;
        }
    }

    [MethodImpl(Compile.Inline)]
    public static ComplexLanes<V> Load<V>(float* at)
        where V : unmanaged, ILanes<V> => new(V.Load(at), V.Load(at + Lanes));

    [MethodImpl(Compile.Inline)]
    public static void Store<V>(ComplexLanes<V> value, float* at)
        where V : unmanaged, ILanes<V>
    {
        value.Real.Store(at);
        value.Imaginary.Store(at + Lanes);
    }

    /// <summary>The first stage leaves parts that are small enough to be finished in the nearest cache, one by one.</summary>
    [MethodImpl(Compile.Hot)]
    public void Forward(float* strip)
    {
        if (stages is not [FftStage first, ..])
            return;
        first.Forward(strip, Length);
        for (int part = 0; part < Length; part += first.Gap)
            for (int stage = 1; stage < stages.Length; stage++)
                stages[stage].Forward(strip + part * Element, first.Gap);
    }

    /// <summary>Undoes <see cref="Forward"/>, but for a factor of the length.</summary>
    [MethodImpl(Compile.Hot)]
    public void Backward(float* strip)
    {
        if (stages is not [FftStage first, ..])
            return;
        for (int part = 0; part < Length; part += first.Gap)
            for (int stage = stages.Length - 1; stage > 0; stage--)
                stages[stage].Backward(strip + part * Element, first.Gap);
        first.Backward(strip, Length);
    }
}
