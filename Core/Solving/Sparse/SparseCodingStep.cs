using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PatchRestore.Dictionaries;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Solving.Sparse;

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
/// <param name="codes">s, one row per patch, padded as the tables' D is.</param>
/// <param name="synthesis">D s, one row per patch.</param>
/// <param name="image">x.</param>
/// <param name="proposal">g, this partition's proposal for x.</param>
/// <param name="factors">The value at a patch's centre multiplies its threshold and knee. Null for 1.</param>
internal readonly unsafe ref struct SparseCodingStep(
    CodingTables tables,
    float threshold,
    float knee,
    ReadOnlySpan<int> corners,
    MatrixView codes,
    MatrixView synthesis,
    Matrix image,
    Matrix proposal,
    Matrix? factors = null
) : ISimdLoop
{
    private const int Side = PatchDictionary.Side,
        Pixels = PatchDictionary.Pixels,
        Batch = 32;
    private const float Relaxation = Solver.Relaxation;

    private readonly ReadOnlySpan<int> corners = corners;
    private readonly MatrixView codes = codes,
        synthesis = synthesis;

    /// <summary>Whether s is taken to be zero, whatever its memory holds.</summary>
    public bool IsFirst { get; init; }

    /// <summary>Whether only g is wanted, which spares the largest product.</summary>
    public bool IsLast { get; init; }

    [MethodImpl(Compile.Hot)]
    [SkipLocalsInit]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        float* memory = stackalloc float[2 * Batch * Pixels + Registers.Widest];
        float* errors = Registers.Aligned(memory),
            moves = errors + Batch * Pixels;
        for (int first = 0; first < corners.Length; first += Batch)
        {
            int count = Math.Min(Batch, corners.Length - first);
            var scaledResiduals = new MatrixView(ref *moves, count, Pixels, Pixels, 1);
            if (IsFirst)
                new Span<float>(moves, count * Pixels).Clear();
            else
                Shrink<V>(first, count, moves);
            Compare<V>(first, count, moves, errors);
            MatrixProduct.Set(new MatrixView(ref *errors, count, Pixels, Pixels, 1), tables.Projection.View, scaledResiduals);
            Propose<V>(first, count, moves);
            if (!IsLast)
                Registers.Run(new MatrixProduct(scaledResiduals, tables.Analysis.View, codes.Band(first, count), !IsFirst));
        }
    }

    /// <summary>s += a (z - s). Leaves D z in fromZ.</summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private void Shrink<V>(int first, int count, float* fromZ)
        where V : unmanaged, ILanes<V>
    {
        int atomCount = codes.Columns;
        float* memory = stackalloc float[atomCount + Registers.Widest];
        float* z = Registers.Aligned(memory);
        ushort* used = stackalloc ushort[atomCount];
        var empty = new IndexList(used);
        nint stride = image.Stride;
        fixed (
            float* atoms = tables.Atoms.All,
                weights = tables.Weights.All,
                x = image.All,
                g = proposal.All,
                allCodes = &codes.Origin,
                allSynthesis = &synthesis.Origin
        )
        {
            for (nint patch = first; patch < first + count; patch++, fromZ += Pixels)
            {
                float* s = allCodes + patch * codes.RowStep;

                // What Compare needs can arrive meanwhile.
                for (int line = 0; line < Pixels; line += Registers.Widest)
                    Registers.Prefetch(allSynthesis + patch * synthesis.RowStep + line);
                for (nint at = corners[(int)patch] + Side - 1, end = at + Side * stride; at < end; at += stride)
                {
                    Registers.Prefetch(x + at);
                    Registers.Prefetch(g + at);
                }

                float factor = factors is null ? 1 : factors.All[corners[(int)patch] + Side / 2 * (image.Stride + 1)];
                int active = float.IsFinite(knee)
                    ? Threshold<V, Yes>(s, weights, factor, z, empty)
                    : Threshold<V, No>(s, weights, factor, z, empty);
                SparseRows.Multiply<V>(z, used, active, atoms, Pixels, Pixels, fromZ);
            }
        }
    }

    /// <summary>Updates one patch's s, and lists where its z is not zero. Returns the length of the list.</summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private int Threshold<V, THasKnee>(float* s, float* weights, float factor, float* z, in IndexList empty)
        where V : unmanaged, ILanes<V>
        where THasKnee : struct, IFlag
    {
        V thresholds = V.Of(factor * threshold),
            inverseKnee = THasKnee.IsSet ? V.Of(1 / (factor * knee)) : default;
        IndexList list = empty;
        float* next = s + codes.RowStep;
        for (nint line = 0, count = codes.Columns; line < count; line += Registers.Widest)
        {
            Registers.Prefetch(next + line);
            ulong bits = 0;
            for (int lane = 0; lane < Registers.Widest; lane += V.Count)
            {
                V value = V.Load(s + line + lane),
                    limit = V.Load(weights + line + lane) * thresholds,
                    cut = V.Clamp(value, limit);
                bits |= V.Exceeding(value, limit) << lane;
                if (THasKnee.IsSet)
                    cut /= V.MultiplyAdd(V.Abs(value - cut), inverseKnee, V.Of(1));
                (value - cut).Store(z + line + lane);
                V.MultiplyAdd(V.Of(-Relaxation), cut, value).Store(s + line + lane);
            }
            list.Add(bits);
        }
        return list.Count;
    }

    /// <summary>Leaves a e in errors, and brings D s up to date but for r.</summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private void Compare<V>(int first, int count, float* fromZ, float* errors)
        where V : unmanaged, ILanes<V>
    {
        nint stride = image.Stride;
        float* means = stackalloc float[Batch];
        V a = V.Of(Relaxation),
            keep = V.Of(1 - Relaxation);
        fixed (
            float* x = image.All,
                g = proposal.All,
                allSynthesis = &synthesis.Origin
        )
        {
            for (int patch = 0; patch < count; patch++)
            {
                Vector256<float> total = default;
                nint at = corners[first + patch];
                for (float* p = errors + patch * Pixels, end = p + Pixels; p < end; p += Side, at += stride)
                {
                    Vector256<float> row = Vector256.Load(x + at) * 2 - Vector256.Load(g + at);
                    row.Store(p);
                    total += row;
                }
                means[patch] = Vector256.Sum(total) / Pixels;
            }
            for (int patch = 0; patch < count; patch++, errors += Pixels, fromZ += Pixels)
            {
                float* fromS = allSynthesis + (nint)(first + patch) * synthesis.RowStep;
                V mean = V.Of(means[patch]);
                for (int i = 0; i < Pixels; i += V.Count)
                {
                    V dz = V.Load(fromZ + i),
                        ds = V.Load(fromS + i);
                    V error = a * (V.Load(errors + i) - mean - dz - dz + ds);
                    error.Store(errors + i);
                    (keep * ds + a * dz + error).Store(fromS + i);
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
                    Vector256<float> old = Vector256.Load(g + at);
                    (old + (Vector256.Load(x + at) - old) * Relaxation - Vector256.Load(moves + row * Side)).Store(g + at);
                }
            }
        }
    }
}
