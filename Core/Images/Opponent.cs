using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Images;

/// <summary>
/// The orthonormal change of the first three channels to (R + G + B, R - B, R - 2G + B), which gathers nearly all detail in
/// the first, the luma. Grey, and the black of CMYK, stay as they are.
/// </summary>
internal static class Opponent
{
    private const float Root3 = 0.57735027f,
        Root2 = 0.70710678f,
        Root6 = 0.40824829f; // 1 / sqrt(n)

    public static bool IsChroma(int channel) => channel is 1 or 2;

    /// <summary>The luma of white.</summary>
    public static float White(int channels) => channels < 3 ? 1 : 1 / Root3;

    [MethodImpl(Compile.Hot)]
    public static void FromRgb(Matrix[] channels, int top, int rows)
    {
        if (channels.Length < 3)
            return;
        Span<Vector<float>> first = Vectors.Of(channels[0].Band(top, rows)),
            second = Vectors.Of(channels[1].Band(top, rows)),
            third = Vectors.Of(channels[2].Band(top, rows));
        for (int i = 0; i < first.Length; i++)
            FromRgb(ref first[i], ref second[i], ref third[i]);
    }

    [MethodImpl(Compile.Hot)]
    public static void ToRgb(Matrix[] channels)
    {
        if (channels.Length < 3)
            return;
        Span<Vector<float>> first = Vectors.Of(channels[0].All),
            second = Vectors.Of(channels[1].All),
            third = Vectors.Of(channels[2].All);
        for (int i = 0; i < first.Length; i++)
            ToRgb(ref first[i], ref second[i], ref third[i]);
    }

    [MethodImpl(Compile.Inline)]
    public static void FromRgb(ref Vector<float> red, ref Vector<float> green, ref Vector<float> blue) =>
        (red, green, blue) = ((red + green + blue) * Root3, (red - blue) * Root2, (red + blue - green - green) * Root6);

    [MethodImpl(Compile.Inline)]
    public static void ToRgb(ref Vector<float> luma, ref Vector<float> redBlue, ref Vector<float> magentaGreen)
    {
        Vector<float> grey = luma * Root3,
            warmth = redBlue * Root2,
            tint = magentaGreen * Root6;
        (luma, redBlue, magentaGreen) = (grey + tint + warmth, grey - tint - tint, grey + tint - warmth);
    }

    [MethodImpl(Compile.Inline)]
    public static (V Red, V Green, V Blue) ToRgb<V>(V luma, V redBlue, V magentaGreen)
        where V : unmanaged, ILanes<V>
    {
        V grey = luma * V.Of(Root3),
            magenta = V.MultiplyAdd(magentaGreen, V.Of(Root6), grey);
        return (
            V.MultiplyAdd(redBlue, V.Of(Root2), magenta),
            V.MultiplyAdd(magentaGreen, V.Of(-2 * Root6), grey),
            V.MultiplyAdd(redBlue, V.Of(-Root2), magenta)
        );
    }
}
