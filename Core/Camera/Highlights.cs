using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Camera;

/// <summary>Where a photo is clipped, and so only says that the light was at least white.</summary>
internal static class Highlights
{
    /// <summary>
    /// Values from here up count as clipped. Demosaicing and JPEG leave a clipped spot a little short of white.
    /// </summary>
    public const float ClipLevel = 0.98f;

    /// <summary>All bits set in each lane that is clipped.</summary>
    [MethodImpl(Compile.Inline)]
    public static Vector<float> Clipped(Vector<float> values) => Vector.GreaterThanOrEqual<float>(values, new(ClipLevel));

    /// <summary>Whether more values are clipped than noise alone would push to the top.</summary>
    [MethodImpl(Compile.Hot)]
    public static bool AreIn(Matrix[] channels)
    {
        Vector<int> clipped = default;
        foreach (Matrix channel in channels)
            foreach (Vector<float> values in Vectors.Of(channel.All))
                clipped -= Vector.AsVectorInt32(Clipped(values));
        return Vector.Sum(clipped) >= 32;
    }

    /// <summary>1 within a reach of a clipped spot of a channel, else 0.</summary>
    public static Matrix Beside(Matrix channel, (int X, int Y) reach) =>
        LocalRange.Greatest(Resampling.BoxMean(channel, 1), reach).Map(value => value >= ClipLevel ? 1 : 0);
}
