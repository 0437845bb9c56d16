using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Camera;

/// <summary>The orthonormal cosine transform of an 8x8 block. Coefficient 8 v + u has u / 16 and v / 16 cycles a pixel.</summary>
internal static class BlockCosines
{
    public const int Side = 8,
        Count = Side * Side;

    /// <summary>One row per pixel, and one column per coefficient.</summary>
    public static Matrix Basis { get; } = Tabulate();

    /// <summary>A coefficient's frequency, in sixteenths of a cycle per pixel.</summary>
    public static float Radius(int coefficient) => float.Hypot(coefficient % Side, coefficient / Side);

    private static Matrix Tabulate()
    {
        static float Wave(int frequency, int at) =>
            MathF.Sqrt((frequency == 0 ? 1f : 2f) / Side) * float.CosPi(frequency * (at + 0.5f) / Side);
        var basis = new Matrix(Count, Count);
        for (int pixel = 0; pixel < Count; pixel++)
            for (int i = 0; i < Count; i++)
                basis[pixel, i] = Wave(i % Side, pixel % Side) * Wave(i / Side, pixel / Side);
        return basis;
    }
}
