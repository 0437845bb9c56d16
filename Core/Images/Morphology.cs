using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Images;

/// <summary>The top-hat transforms, which keep what is narrower than a square of side 2 radius + 1, and drop edges.</summary>
internal static class Morphology
{
    /// <summary>How far each pixel rises above the picture's opening.</summary>
    public static Matrix Peaks(Matrix plane, int radius)
    {
        Matrix peaks = LocalRange.Greatest(LocalRange.Least(plane, (radius, radius)), (radius, radius));
        Vectors.Combine(1, plane.All, -1, peaks.All, peaks.All);
        return peaks;
    }

    /// <summary>How far each pixel lies below the picture's closing.</summary>
    public static Matrix Pits(Matrix plane, int radius)
    {
        Matrix pits = LocalRange.Least(LocalRange.Greatest(plane, (radius, radius)), (radius, radius));
        Vectors.AddScaled(-1, plane.All, pits.All);
        return pits;
    }
}
