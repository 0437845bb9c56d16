using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Algebra;

/// <summary>A number of registers, as a type.</summary>
internal interface IWidth
{
    static abstract int Registers { get; }
}

/// <summary>A few registers that lie side by side in a row. The tests on W are compiled away.</summary>
internal unsafe struct Sums<V, W>
    where V : unmanaged, ILanes<V>
    where W : struct, IWidth
{
    private V first,
        second,
        third,
        fourth;

    [MethodImpl(Compile.Inline)]
    public void Load(float* source)
    {
        first = V.Load(source);
        if (W.Registers > 1)
            second = V.Load(source + V.Count);
        if (W.Registers > 2)
            third = V.Load(source + 2 * V.Count);
        if (W.Registers > 3)
            fourth = V.Load(source + 3 * V.Count);
    }

    [MethodImpl(Compile.Inline)]
    public void Add(V factor, in Sums<V, W> row)
    {
        first.Accumulate(factor, row.first);
        if (W.Registers > 1)
            second.Accumulate(factor, row.second);
        if (W.Registers > 2)
            third.Accumulate(factor, row.third);
        if (W.Registers > 3)
            fourth.Accumulate(factor, row.fourth);
    }

    [MethodImpl(Compile.Inline)]
    public void Add(V factor, float* source)
    {
        Sums<V, W> row = default;
        row.Load(source);
        Add(factor, row);
    }

    [MethodImpl(Compile.Inline)]
    public void Store(float* destination)
    {
        first.Store(destination);
        if (W.Registers > 1)
            second.Store(destination + V.Count);
        if (W.Registers > 2)
            third.Store(destination + 2 * V.Count);
        if (W.Registers > 3)
            fourth.Store(destination + 3 * V.Count);
    }
}

internal readonly struct One : IWidth
{
    public static int Registers => 1;
}

internal readonly struct Two : IWidth
{
    public static int Registers => 2;
}

internal readonly struct Three : IWidth
{
    public static int Registers => 3;
}

internal readonly struct Four : IWidth
{
    public static int Registers => 4;
}
