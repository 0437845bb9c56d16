using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using PatchRestore.Execution;

namespace PatchRestore.Numerics.Simd;

/// <summary>A function from its values at even steps from 0 to 1. It is straight between them, and beyond the ends.</summary>
internal readonly struct LookupTable(float[] values)
{
    private int Steps => values.Length - 1;

    [MethodImpl(Compile.Inline)]
    public float At(float place)
    {
        int below = Math.Clamp((int)(place * Steps), 0, Steps - 1);
        return values[below] + (place * Steps - below) * (values[below + 1] - values[below]);
    }

    [MethodImpl(Compile.Inline)]
    public Vector<float> At(Vector<float> places)
    {
        Vector<int> below = Below(places);
        Vector<float> low = Gather(below);
        return low + (places * Steps - Vector.ConvertToSingle(below)) * (Gather(below + Vector<int>.One) - low);
    }

    [MethodImpl(Compile.Inline)]
    public Vector<float> Slope(Vector<float> places)
    {
        Vector<int> below = Below(places);
        return (Gather(below + Vector<int>.One) - Gather(below)) * Steps;
    }

    [MethodImpl(Compile.Inline)]
    private Vector<int> Below(Vector<float> places) =>
        Vector.Clamp(Vector.ConvertToInt32Native(places * Steps), default, new(Steps - 1));

    [MethodImpl(Compile.Inline)]
    private unsafe Vector<float> Gather(Vector<int> indices)
    {
        if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
            fixed (float* first = values)
                return Avx2.GatherVector256(first, indices.AsVector256(), sizeof(float)).AsVector();
        Vector<float> gathered = default;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
            gathered = gathered.WithElement(lane, values[indices[lane]]);
        return gathered;
    }
}
