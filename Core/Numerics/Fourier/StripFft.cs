using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// Sixteen forward Fourier transforms of any one length, side by side (Stockham, mixed radix). A strip holds, for each
/// index, sixteen real parts and then sixteen imaginary parts, so no butterfly has to shuffle lanes.
/// </summary>
internal sealed unsafe class StripFft
{
    public const int Lanes = Registers.Widest;
    public const int Element = 2 * Lanes;

    private readonly List<int> radices = [];
    private readonly float[] cosines,
        sines;

    public StripFft(int length)
    {
        Length = length;
        int rest = length;
        for (; rest % 4 == 0; rest /= 4)
            radices.Add(4);
        for (int factor = 2; rest > 1; factor++)
            for (; rest % factor == 0; rest /= factor)
                radices.Add(factor);

        (cosines, sines) = (new float[length], new float[length]);
        for (int i = 0; i < length; i++)
            (cosines[i], sines[i]) = ((float)Math.Cos(2 * Math.PI * i / length), (float)-Math.Sin(2 * Math.PI * i / length));
    }

    public int Length { get; }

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

    /// <summary>Returns whichever of the two buffers holds the result.</summary>
    [MethodImpl(Compile.Hot)]
    public float* Transform<V>(float* strip, float* spare)
        where V : unmanaged, ILanes<V>
    {
        int done = 1;
        foreach (int radix in radices)
        {
            switch (radix)
            {
                case 4:
                    Radix4<V>(done, strip, spare);
                    break;
                case 2:
                    Radix2<V>(done, strip, spare);
                    break;
                case 3:
                    Radix3<V>(done, strip, spare);
                    break;
                case 5:
                    Radix5<V>(done, strip, spare);
                    break;
                default:
                    OddRadix<V>(radix, done, strip, spare);
                    break;
            }
            done *= radix;
            float* result = spare;
            spare = strip;
            strip = result;
        }
        return strip;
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

    /// <summary>The next register of real parts in a strip, counted in floats.</summary>
    [MethodImpl(Compile.Inline)]
    private static nint Next<V>(nint at)
        where V : unmanaged, ILanes<V> => V.Count == Lanes ? at + Element : at + V.Count + ((at + V.Count) & Lanes);

    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void Radix2<V>(int done, float* from, float* to)
        where V : unmanaged, ILanes<V>
    {
        nint run = done * Element,
            half = Length / 2 * Element;
        for (int turn = 0; turn < Length / 2; turn += done, from += run, to += 2 * run)
        {
            V cosine = V.Of(cosines[turn]),
                sine = V.Of(sines[turn]);
            for (nint at = 0; at < run; at = Next<V>(at))
            {
                ComplexLanes<V> a = Load<V>(from + at),
                    b = Load<V>(from + at + half);
                Store(a + b, to + at);
                Store((a - b).Turned(cosine, sine), to + at + run);
            }
        }
    }

    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void Radix3<V>(int done, float* from, float* to)
        where V : unmanaged, ILanes<V>
    {
        nint run = done * Element,
            third = Length / 3 * Element;
        (V cosine, V sine) = (V.Of(cosines[Length / 3]), V.Of(sines[Length / 3]));
        for (int turn = 0; turn < Length / 3; turn += done, from += run, to += 3 * run)
        {
            (V cosine1, V sine1) = (V.Of(cosines[turn]), V.Of(sines[turn]));
            (V cosine2, V sine2) = (V.Of(cosines[2 * turn]), V.Of(sines[2 * turn]));
            for (nint at = 0; at < run; at = Next<V>(at))
            {
                ComplexLanes<V> a = Load<V>(from + at),
                    b = Load<V>(from + at + third),
                    c = Load<V>(from + at + 2 * third);
                ComplexLanes<V> sum = b + c,
                    even = a.Plus(cosine, sum),
                    odd = (b - c) * sine;
                Store(a + sum, to + at);
                Store(even.PlusI(odd).Turned(cosine1, sine1), to + at + run);
                Store(even.MinusI(odd).Turned(cosine2, sine2), to + at + 2 * run);
            }
        }
    }

    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void Radix4<V>(int done, float* from, float* to)
        where V : unmanaged, ILanes<V>
    {
        nint run = done * Element,
            quarter = Length / 4 * Element;
        for (int turn = 0; turn < Length / 4; turn += done, from += run, to += 4 * run)
        {
            V cosine1 = V.Of(cosines[turn]),
                cosine2 = V.Of(cosines[2 * turn]),
                cosine3 = V.Of(cosines[3 * turn]);
            V sine1 = V.Of(sines[turn]),
                sine2 = V.Of(sines[2 * turn]),
                sine3 = V.Of(sines[3 * turn]);
            for (nint at = 0; at < run; at = Next<V>(at))
            {
                ComplexLanes<V> a = Load<V>(from + at),
                    c = Load<V>(from + at + 2 * quarter);
                ComplexLanes<V> evenSum = a + c,
                    evenDifference = a - c;
                ComplexLanes<V> b = Load<V>(from + at + quarter),
                    d = Load<V>(from + at + 3 * quarter);
                ComplexLanes<V> oddSum = b + d,
                    oddDifference = b - d;
                Store(evenSum + oddSum, to + at);
                Store(evenDifference.MinusI(oddDifference).Turned(cosine1, sine1), to + at + run);
                Store((evenSum - oddSum).Turned(cosine2, sine2), to + at + 2 * run);
                Store(evenDifference.PlusI(oddDifference).Turned(cosine3, sine3), to + at + 3 * run);
            }
        }
    }

    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void Radix5<V>(int done, float* from, float* to)
        where V : unmanaged, ILanes<V>
    {
        int count = Length / 5;
        nint run = done * Element,
            fifth = count * Element;
        (V nearCosine, V nearSine) = (V.Of(cosines[count]), V.Of(sines[count]));
        (V farCosine, V farSine) = (V.Of(cosines[2 * count]), V.Of(sines[2 * count]));
        fixed (float* cosine = cosines, sine = sines)
        {
            for (nint turn = 0; turn < count; turn += done, from += run, to += 5 * run)
            {
                for (nint at = 0; at < run; at = Next<V>(at))
                {
                    ComplexLanes<V> b = Load<V>(from + at + fifth),
                        e = Load<V>(from + at + 4 * fifth),
                        nearSum = b + e,
                        nearGap = b - e;
                    ComplexLanes<V> c = Load<V>(from + at + 2 * fifth),
                        d = Load<V>(from + at + 3 * fifth),
                        farSum = c + d,
                        farGap = c - d;
                    ComplexLanes<V> a = Load<V>(from + at),
                        even = a.Plus(nearCosine, nearSum).Plus(farCosine, farSum),
                        odd = (nearGap * nearSine).Plus(farSine, farGap);
                    Store(a + nearSum + farSum, to + at);
                    Store(even.PlusI(odd).Turned(V.Of(cosine[turn]), V.Of(sine[turn])), to + at + run);
                    Store(even.MinusI(odd).Turned(V.Of(cosine[4 * turn]), V.Of(sine[4 * turn])), to + at + 4 * run);
                    even = a.Plus(farCosine, nearSum).Plus(nearCosine, farSum);
                    odd = nearGap * farSine - farGap * nearSine;
                    Store(even.PlusI(odd).Turned(V.Of(cosine[2 * turn]), V.Of(sine[2 * turn])), to + at + 2 * run);
                    Store(even.MinusI(odd).Turned(V.Of(cosine[3 * turn]), V.Of(sine[3 * turn])), to + at + 3 * run);
                }
            }
        }
    }

    /// <summary>
    /// Outputs k and radix - k share their sums: one takes the cosine part plus i times the sine part, the other minus.
    /// </summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void OddRadix<V>(int radix, int done, float* from, float* to)
        where V : unmanaged, ILanes<V>
    {
        int count = Length / radix,
            length = Length;
        nint run = done * Element,
            part = count * Element;
        fixed (
            float* cosine = cosines,
                sine = sines
        )
        {
            for (int turn = 0; turn < count; turn += done, from += run, to += radix * run)
            {
                for (nint at = 0; at < run; at = Next<V>(at))
                {
                    ComplexLanes<V> first = Load<V>(from + at),
                        total = first;
                    for (int k = 1; 2 * k < radix; k++)
                    {
                        ComplexLanes<V> even = first,
                            odd = default;
                        for (int j = 1, angle = k * count; 2 * j < radix; j++, angle += k * count)
                        {
                            angle -= angle >= length ? length : 0;
                            ComplexLanes<V> a = Load<V>(from + at + j * part),
                                b = Load<V>(from + at + (radix - j) * part);
                            even += (a + b) * V.Of(cosine[angle]);
                            odd += (a - b) * V.Of(sine[angle]);
                            if (k == 1)
                                total += a + b;
                        }
                        int low = k * turn,
                            high = (radix - k) * turn;
                        Store(even.PlusI(odd).Turned(V.Of(cosine[low]), V.Of(sine[low])), to + at + k * run);
                        Store(even.MinusI(odd).Turned(V.Of(cosine[high]), V.Of(sine[high])), to + at + (radix - k) * run);
                    }
                    Store(total, to + at);
                }
            }
        }
    }
}
