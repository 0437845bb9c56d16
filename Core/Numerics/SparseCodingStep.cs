using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PatchRestore;

/// <summary>
/// One Douglas-Rachford step on 8x8 patches for min |w.y|_1 subject to patch = mean + D y, with relaxation a:
/// <code>
/// z = shrink(s)     p = patch of 2x - g     e = p - mean(p) - D (2z - s)     r = M e
/// s += a (z - s + D'r)                      g += a (p - r - x)
/// </code>
/// D s is carried from step to step, using D D'r = e - r, so D only ever multiplies the sparse z.
/// </summary>
/// <param name="tables">The dictionary.</param>
/// <param name="threshold">Codes below this, times their weight, become zero.</param>
/// <param name="knee">A code of this size is shrunk by half the threshold, and a larger one by less.</param>
/// <param name="corners">Each patch's top left pixel, as an index into x and g.</param>
/// <param name="codes">s, one row per patch.</param>
/// <param name="synthesis">D s, one row per patch.</param>
/// <param name="image">x.</param>
/// <param name="proposal">g, this partition's proposal for x.</param>
internal readonly unsafe ref struct SparseCodingStep(
    CodingTables tables,
    float threshold,
    float knee,
    ReadOnlySpan<int> corners,
    MatrixView codes,
    MatrixView synthesis,
    Matrix image,
    Matrix proposal
) : ISimdLoop
{
    public const int Side = 8;
    public const int Pixels = Side * Side;
    public const float Relaxation = 1.7f;

    private const int Batch = 32;

    private readonly ReadOnlySpan<int> corners = corners;
    private readonly MatrixView codes = codes,
        synthesis = synthesis;

    [MethodImpl(Compile.Hot)]
    [SkipLocalsInit]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        float* memory = stackalloc float[2 * Batch * Pixels + Simd.Widest];
        float* errors = (float*)(((nuint)memory + 63) & ~(nuint)63),
            moves = errors + Batch * Pixels;
        for (int first = 0; first < corners.Length; first += Batch)
        {
            int count = Math.Min(Batch, corners.Length - first);
            var scaledResiduals = new MatrixView(ref *moves, count, Pixels, Pixels, 1);
            Shrink<V>(first, count, errors);
            MatrixProduct.Set(new MatrixView(ref *errors, count, Pixels, Pixels, 1), tables.Projection.View, scaledResiduals);
            MatrixProduct.Add(scaledResiduals, tables.Analysis.View, codes.Band(first, count));
            Propose<V>(first, count, moves);
        }
    }

    /// <summary>Everything that does not need r. Leaves a e in errors.</summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private void Shrink<V>(int first, int count, float* errors)
        where V : unmanaged, ILanes<V>
    {
        int atomCount = Simd.Padded(codes.Columns);
        nint stride = image.Stride;
        int* used = stackalloc int[atomCount];
        float* z = stackalloc float[atomCount];
        float* dz = stackalloc float[Pixels];
        V a = V.Of(Relaxation),
            keep = V.Of(1 - Relaxation);
        float inverseKnee = 1 / knee;
        fixed (
            float* x = image.All,
                g = proposal.All,
                atoms = tables.Atoms.All,
                weights = tables.Weights.All
        )
        fixed (
            float* allCodes = &codes.Origin,
                allSynthesis = &synthesis.Origin
        )
        {
            for (int patch = first; patch < first + count; patch++, errors += Pixels)
            {
                Vector128<float> total = default;
                nint at = corners[patch];
                for (int row = 0; row < Side; row++, at += stride)
                {
                    Vector128<float> left = Vector128.Load(x + at) * 2 - Vector128.Load(g + at);
                    Vector128<float> right = Vector128.Load(x + at + 4) * 2 - Vector128.Load(g + at + 4);
                    left.Store(errors + row * Side);
                    right.Store(errors + row * Side + 4);
                    total += left + right;
                    Simd.Prefetch(x + at + 4 * Side);
                    Simd.Prefetch(g + at + 4 * Side);
                }

                float* s = allCodes + (nint)patch * codes.RowStep,
                    ds = allSynthesis + (nint)patch * synthesis.RowStep;
                for (int line = 0; line < atomCount; line += Simd.Widest)
                    Simd.Prefetch(s + codes.RowStep + line);
                for (int line = 0; line < Pixels; line += Simd.Widest)
                    Simd.Prefetch(ds + synthesis.RowStep + line);

                int active = SparseRows.Find<V>(s, weights, threshold, atomCount, used);
                for (int i = 0; i < active; i++)
                {
                    float value = s[used[i]],
                        size = MathF.Abs(value),
                        limit = threshold * weights[used[i]];
                    z[i] = value - value * limit / (size * (1 + (size - limit) * inverseKnee));
                }
                for (int i = 0; i < atomCount; i += V.Count)
                    (V.Load(s + i) * keep).Store(s + i);
                for (int i = 0; i < active; i++)
                    s[used[i]] += Relaxation * z[i];

                SparseRows.Combine<V>(atoms, Pixels, used, z, active, Pixels, dz);
                V mean = V.Of(Vector128.Sum(total) / Pixels);
                for (int i = 0; i < Pixels; i += V.Count)
                {
                    V fromZ = V.Load(dz + i),
                        fromS = V.Load(ds + i);
                    V error = a * (V.Load(errors + i) - mean - fromZ - fromZ + fromS);
                    error.Store(errors + i);
                    (keep * fromS + a * fromZ + error).Store(ds + i);
                }
            }
        }
    }

    /// <summary>Finishes D s and g, given a r in moves.</summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void Propose<V>(int first, int count, float* moves)
        where V : unmanaged, ILanes<V>
    {
        nint stride = image.Stride;
        fixed (
            float* x = image.All,
                g = proposal.All,
                allSynthesis = &synthesis.Origin
        )
        {
            for (int patch = first; patch < first + count; patch++, moves += Pixels)
            {
                float* ds = allSynthesis + (nint)patch * synthesis.RowStep;
                for (int i = 0; i < Pixels; i += V.Count)
                    (V.Load(ds + i) - V.Load(moves + i)).Store(ds + i);

                nint at = corners[patch];
                for (int row = 0; row < Side; row++, at += stride)
                {
                    for (int half = 0; half < Side; half += 4)
                    {
                        Vector128<float> old = Vector128.Load(g + at + half),
                            move = Vector128.Load(moves + row * Side + half);
                        (old + (Vector128.Load(x + at + half) - old) * Relaxation - move).Store(g + at + half);
                    }
                }
            }
        }
    }
}
