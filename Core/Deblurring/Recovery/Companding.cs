using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// How the prior sees light: through a square root, which is near enough to any camera's curve and quick both ways, and only a
/// little beyond white, so that a lamp's true height costs nothing.
/// </summary>
/// <param name="toe">The curve is about straight below this shown value. A large toe makes it straight all over.</param>
[method: MethodImpl(Compile.Inline)]
internal readonly struct Companding<V>(float toe)
    where V : unmanaged, ILanes<V>
{
    private const float Brightest = 1.15f;

    private readonly V offset = V.Of(toe),
        squaredOffset = V.Of(toe * toe),
        gain = V.Of(1 + 2 * toe),
        halfGain = V.Of(0.5f + toe);

    /// <param name="light">Not negative.</param>
    [MethodImpl(Compile.Inline)]
    public (V Value, V Slope) Of(V light)
    {
        V root = V.SquareRoot(V.MultiplyAdd(light, gain, squaredOffset)),
            value = root - offset;
        return (V.Clamp(value, V.Of(Brightest)), V.WhereLess(value, V.Of(Brightest), halfGain / root));
    }
}
