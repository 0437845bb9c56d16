using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PatchRestore.Execution;
using Row = System.Runtime.Intrinsics.Vector256<float>;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// The orthonormal cosine transform down each column of an 8x8 block, split into even and odd halves (Chen, Smith and Fralick
/// 1977). A step is the floats from one row to the next. The source may be the destination.
/// </summary>
internal static unsafe class CosineTransform
{
    public const int Side = 8;

    // cos(k pi / 16) / 2
    private const float C1 = 0.49039264f,
        C2 = 0.46193977f,
        C3 = 0.41573481f,
        C4 = 0.35355339f,
        C5 = 0.27778512f,
        C6 = 0.19134172f,
        C7 = 0.09754516f;

    [MethodImpl(Compile.Hot)]
    public static void Forward(float* from, nint step, float* to, nint toStep)
    {
        (Row sum0, Row odd0) = Butterfly(Vector256.Load(from), Vector256.Load(from + 7 * step));
        (Row sum1, Row odd1) = Butterfly(Vector256.Load(from + step), Vector256.Load(from + 6 * step));
        (Row sum2, Row odd2) = Butterfly(Vector256.Load(from + 2 * step), Vector256.Load(from + 5 * step));
        (Row sum3, Row odd3) = Butterfly(Vector256.Load(from + 3 * step), Vector256.Load(from + 4 * step));
        (Row outer, Row outerGap) = Butterfly(sum0, sum3);
        (Row inner, Row innerGap) = Butterfly(sum1, sum2);
        (C4 * (outer + inner)).Store(to);
        Mix(C2, outerGap, C6, innerGap).Store(to + 2 * toStep);
        (C4 * (outer - inner)).Store(to + 4 * toStep);
        Mix(C6, outerGap, -C2, innerGap).Store(to + 6 * toStep);
        TurnOddHalf(ref odd0, ref odd1, ref odd2, ref odd3);
        odd0.Store(to + toStep);
        odd1.Store(to + 3 * toStep);
        odd2.Store(to + 5 * toStep);
        odd3.Store(to + 7 * toStep);
    }

    /// <summary>Adds the inverse, times a weight.</summary>
    [MethodImpl(Compile.Hot)]
    public static void AddInverse(float* from, nint step, float weight, float* to, nint toStep)
    {
        Row odd0 = Vector256.Load(from + step),
            odd1 = Vector256.Load(from + 3 * step),
            odd2 = Vector256.Load(from + 5 * step),
            odd3 = Vector256.Load(from + 7 * step);
        TurnOddHalf(ref odd0, ref odd1, ref odd2, ref odd3);
        (Row second, Row sixth) = (Vector256.Load(from + 2 * step), Vector256.Load(from + 6 * step));
        (Row outer, Row inner) = Butterfly(C4 * Vector256.Load(from), C4 * Vector256.Load(from + 4 * step));
        (Row even0, Row even3) = Butterfly(outer, Mix(C2, second, C6, sixth));
        (Row even1, Row even2) = Butterfly(inner, Mix(C6, second, -C2, sixth));
        Row weights = Vector256.Create(weight);
        AddPair(even0, odd0, weights, to, to + 7 * toStep);
        AddPair(even1, odd1, weights, to + toStep, to + 6 * toStep);
        AddPair(even2, odd2, weights, to + 2 * toStep, to + 5 * toStep);
        AddPair(even3, odd3, weights, to + 3 * toStep, to + 4 * toStep);
    }

    /// <summary>The matrix is symmetric, so it serves both ways.</summary>
    [MethodImpl(Compile.Inline)]
    private static void TurnOddHalf(ref Row a, ref Row b, ref Row c, ref Row d) =>
        (a, b, c, d) = (
            Mix(C1, a, C3, b) + Mix(C5, c, C7, d),
            Mix(C3, a, -C7, b) - Mix(C1, c, C5, d),
            Mix(C5, a, -C1, b) + Mix(C7, c, C3, d),
            Mix(C7, a, -C5, b) + Mix(C3, c, -C1, d)
        );

    [MethodImpl(Compile.Inline)]
    private static (Row Sum, Row Difference) Butterfly(Row a, Row b) => (a + b, a - b);

    [MethodImpl(Compile.Inline)]
    private static Row Mix(float a, Row x, float b, Row y) => Vector256.MultiplyAddEstimate(Vector256.Create(a), x, b * y);

    [MethodImpl(Compile.Inline)]
    private static void AddPair(Row even, Row odd, Row weights, float* first, float* mirror)
    {
        Vector256.MultiplyAddEstimate(weights, even + odd, Vector256.Load(first)).Store(first);
        Vector256.MultiplyAddEstimate(weights, even - odd, Vector256.Load(mirror)).Store(mirror);
    }
}
