using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Algebra;

/// <summary>Arithmetic on rows of codes, of which about one in twenty is not zero.</summary>
internal static unsafe class SparseRows
{
    /// <summary>Lists where values is not zero, in a row whose length is padded. Returns how many.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Find<V>(float* values, int length, ushort* found)
        where V : unmanaged, ILanes<V>
    {
        var list = new IndexList(found);
        for (int line = 0; line < length; line += Registers.Widest)
        {
            ulong bits = 0;
            for (int lane = 0; lane < Registers.Widest; lane += V.Count)
                bits |= V.Exceeding(V.Load(values + line + lane), default) << lane;
            list.Add(bits);
        }
        return list.Count;
    }

    /// <summary>result = the sum of codes[k] x rows[k] over the listed k, in whole registers.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Multiply<V>(float* codes, ushort* indices, int count, float* rows, nint rowStep, int length, float* result)
        where V : unmanaged, ILanes<V>
    {
        // Each end of the inner loop is a wrong guess, so one run of it covers a whole patch if the registers allow.
        int at = 0,
            run = Math.Min(8 * V.Count, 64);
        for (; at + run <= length; at += run)
        {
            Sums<V, Four> left = default,
                right = default;
            for (nint i = 0; i < count; i++)
            {
                nint index = indices[i];
                float* row = rows + index * rowStep + at;
                V factor = V.Of(codes[index]);
                left.Add(factor, row);
                if (V.Count < 16)
                    right.Add(factor, row + 4 * V.Count);
            }
            left.Store(result + at);
            if (V.Count < 16)
                right.Store(result + at + 4 * V.Count);
        }
        for (; at < length; at += V.Count)
        {
            V sum = default;
            for (int i = 0; i < count; i++)
                sum.Accumulate(V.Of(codes[indices[i]]), V.Load(rows + indices[i] * rowStep + at));
            sum.Store(result + at);
        }
    }
}
