using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>The few values that one butterfly reads, and then overwrites.</summary>
internal interface ILegs<V>
    where V : unmanaged, ILanes<V>
{
    ComplexLanes<V> Load(int leg);

    void Store(int leg, ComplexLanes<V> value);
}

/// <summary>A Fourier transform of a few values.</summary>
internal interface IButterfly
{
    void Run<V, TLegs>(TLegs legs)
        where V : unmanaged, ILanes<V>
        where TLegs : struct, ILegs<V>;
}

internal readonly struct Radix2 : IButterfly
{
    [MethodImpl(Compile.Inline)]
    void IButterfly.Run<V, TLegs>(TLegs legs)
    {
        ComplexLanes<V> a = legs.Load(0),
            b = legs.Load(1);
        legs.Store(0, a + b);
        legs.Store(1, a - b);
    }
}

internal readonly struct Radix3 : IButterfly
{
    private const float Sine = -0.8660254f; // Of a third of a turn, clockwise.

    [MethodImpl(Compile.Inline)]
    void IButterfly.Run<V, TLegs>(TLegs legs)
    {
        ComplexLanes<V> a = legs.Load(0),
            b = legs.Load(1),
            c = legs.Load(2);
        ComplexLanes<V> sum = b + c,
            even = a.Plus(V.Of(-0.5f), sum),
            odd = (b - c) * V.Of(Sine);
        legs.Store(0, a + sum);
        legs.Store(1, even.PlusI(odd));
        legs.Store(2, even.MinusI(odd));
    }
}

internal readonly struct Radix4 : IButterfly
{
    [MethodImpl(Compile.Inline)]
    void IButterfly.Run<V, TLegs>(TLegs legs)
    {
        ComplexLanes<V> a = legs.Load(0),
            c = legs.Load(2),
            evenSum = a + c,
            evenGap = a - c;
        ComplexLanes<V> b = legs.Load(1),
            d = legs.Load(3),
            oddSum = b + d,
            oddGap = b - d;
        legs.Store(0, evenSum + oddSum);
        legs.Store(1, evenGap.MinusI(oddGap));
        legs.Store(2, evenSum - oddSum);
        legs.Store(3, evenGap.PlusI(oddGap));
    }
}

internal readonly struct Radix5 : IButterfly
{
    // Of one fifth of a turn clockwise, and of two.
    private const float NearCosine = 0.309017f,
        NearSine = -0.95105654f,
        FarCosine = -0.809017f,
        FarSine = -0.58778524f;

    [MethodImpl(Compile.Inline)]
    void IButterfly.Run<V, TLegs>(TLegs legs)
    {
        ComplexLanes<V> b = legs.Load(1),
            e = legs.Load(4),
            nearSum = b + e,
            nearGap = b - e;
        ComplexLanes<V> c = legs.Load(2),
            d = legs.Load(3),
            farSum = c + d,
            farGap = c - d;
        ComplexLanes<V> a = legs.Load(0),
            even = a.Plus(V.Of(NearCosine), nearSum).Plus(V.Of(FarCosine), farSum),
            odd = (nearGap * V.Of(NearSine)).Plus(V.Of(FarSine), farGap);
        legs.Store(0, a + nearSum + farSum);
        legs.Store(1, even.PlusI(odd));
        legs.Store(4, even.MinusI(odd));
        even = a.Plus(V.Of(FarCosine), nearSum).Plus(V.Of(NearCosine), farSum);
        odd = (nearGap * V.Of(FarSine)).Plus(V.Of(-NearSine), farGap);
        legs.Store(2, even.PlusI(odd));
        legs.Store(3, even.MinusI(odd));
    }
}

/// <summary>
/// For one thread. Outputs k and radix - k share their sums: one takes the cosine part plus i times the sine part, the other
/// minus.
/// </summary>
internal readonly struct OddRadix(int radix) : IButterfly
{
    private readonly int radix = radix;
    private readonly (float Cosine, float Sine)[] roots = [.. Enumerable.Range(0, radix).Select(k => FftStage.Root(k, radix))];
    private readonly float[] scratch = new float[radix * StripFft.Element];

    [MethodImpl(Compile.Hot)]
    unsafe void IButterfly.Run<V, TLegs>(TLegs legs)
    {
        fixed (float* memory = scratch)
        {
            var pairs = (ComplexLanes<V>*)memory;
            ComplexLanes<V> first = legs.Load(0),
                total = first;
            for (int j = 1; 2 * j < radix; j++)
            {
                ComplexLanes<V> a = legs.Load(j),
                    b = legs.Load(radix - j);
                (pairs[j], pairs[radix - j], total) = (a + b, a - b, total + a + b);
            }
            legs.Store(0, total);
            for (int k = 1; 2 * k < radix; k++)
            {
                ComplexLanes<V> even = first,
                    odd = default;
                for (int j = 1, angle = k; 2 * j < radix; j++, angle += k)
                {
                    angle -= angle >= radix ? radix : 0;
                    even = even.Plus(V.Of(roots[angle].Cosine), pairs[j]);
                    odd = odd.Plus(V.Of(roots[angle].Sine), pairs[radix - j]);
                }
                legs.Store(k, even.PlusI(odd));
                legs.Store(radix - k, even.MinusI(odd));
            }
        }
    }
}
