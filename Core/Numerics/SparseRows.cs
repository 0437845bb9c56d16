using System.Numerics;
using System.Runtime.CompilerServices;

namespace PatchRestore;

/// <summary>Arithmetic on rows of codes, of which about one in twenty is not zero.</summary>
internal static unsafe class SparseRows
{
    /// <summary>Lists where |values| exceeds scale x limits, in a row whose length is padded. Returns how many.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Find<V>(float* values, float* limits, float scale, int length, int* found)
        where V : unmanaged, ILanes<V>
    {
        int count = 0;
        V scales = V.Of(scale);
        for (int word = 0; word < length; word += 64)
        {
            ulong bits = 0;
            for (int at = word, end = Math.Min(length, word + 64); at < end; at += V.Count)
                bits |= V.Exceeding(V.Load(values + at), V.Load(limits + at) * scales) << at;
            for (; bits != 0; bits &= bits - 1)
                found[count++] = word + BitOperations.TrailingZeroCount(bits);
        }
        return count;
    }

    /// <summary>result = the sum of factors[i] x rows[indices[i]], in whole registers.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Combine<V>(float* rows, nint rowStep, int* indices, float* factors, int count, int length, float* result)
        where V : unmanaged, ILanes<V>
    {
        int at = 0;
        for (; at + 4 * V.Count <= length; at += 4 * V.Count)
        {
            V a = default,
                b = default,
                c = default,
                d = default;
            for (int i = 0; i < count; i++)
            {
                float* row = rows + indices[i] * rowStep + at;
                V factor = V.Of(factors[i]);
                a.Accumulate(factor, V.Load(row));
                b.Accumulate(factor, V.Load(row + V.Count));
                c.Accumulate(factor, V.Load(row + 2 * V.Count));
                d.Accumulate(factor, V.Load(row + 3 * V.Count));
            }
            a.Store(result + at);
            b.Store(result + at + V.Count);
            c.Store(result + at + 2 * V.Count);
            d.Store(result + at + 3 * V.Count);
        }
        for (; at < length; at += V.Count)
        {
            V sum = default;
            for (int i = 0; i < count; i++)
                sum.Accumulate(V.Of(factors[i]), V.Load(rows + indices[i] * rowStep + at));
            sum.Store(result + at);
        }
    }
}
