using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Finish;

/// <summary>
/// How bright a blown window was cannot be known, so its outline rings faintly for several times the blur's reach. There only
/// large changes are believed, such as that of the outline itself.
/// </summary>
internal static class Glare
{
    /// <summary>How far the ringing goes, in multiples of the blur's reach.</summary>
    private const int Extent = 5;

    /// <summary>A change of this size is halved.</summary>
    private const float Faint = 48f / 255;

    /// <summary>
    /// From 0 to 1: how near each pixel is to a clipped area that is wider than the blur. Null if there is none.
    /// </summary>
    public static Matrix? Nearness(Matrix green, BlurKernel kernel)
    {
        if (!Highlights.AreIn([green]))
            return null;
        int reach = Math.Max(kernel.Reach.X, kernel.Reach.Y);
        Matrix cores = LocalRange.Least(green, (reach, reach));
        if (!Highlights.AreIn([cores]))
            return null;
        Matrix near =
            LocalRange.Greatest(cores, (Extent * reach, Extent * reach)).Map(core => core >= Highlights.ClipLevel ? 1 : 0);
        return Resampling.LocalMean(near, 3);
    }

    [MethodImpl(Compile.Hot)]
    public static void Damp(Matrix nearness, Matrix change)
    {
        Span<Vector<float>> changes = Vectors.Of(change.All),
            near = Vectors.Of(nearness.All);
        for (int i = 0; i < changes.Length; i++)
            changes[i] *= Vector<float>.One - near[i] * (Faint * Faint) / (
                changes[i] * changes[i] + new Vector<float>(Faint * Faint)
            );
    }
}
