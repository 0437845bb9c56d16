using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Finish;

/// <summary>Turns log odds into a gate: the share of a change to make. Training/task.py has the same.</summary>
internal static class HardSigmoid
{
    /// <summary>It reaches 0, so what the network is sure to leave alone keeps its very bits. Works in place.</summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix Of(Matrix logOdds)
    {
        foreach (ref Vector<float> value in Vectors.Of(logOdds.All))
            value = Vector.ClampNative(value * (1 / 3f) + new Vector<float>(0.5f), Vector<float>.Zero, Vector<float>.One);
        return logOdds;
    }
}
