using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Deblurring;

/// <summary>
/// How the prior sees light: through a square root, which is near enough to any camera's curve and quick both ways, and only a
/// little beyond white, so that a lamp's true height costs nothing.
/// </summary>
/// <param name="Toe">The curve is about straight below this shown value. A large toe makes it straight all over.</param>
internal readonly record struct Companding(float Toe)
{
    private const float Brightest = 1.15f;

    [MethodImpl(Compile.Inline)]
    public (Vector<float> Value, Vector<float> Slope) Of(Vector<float> light)
    {
        Vector<float> root = Vector.SquareRoot(light * (1 + 2 * Toe) + new Vector<float>(Toe * Toe)),
            value = root - new Vector<float>(Toe),
            brightest = new(Brightest);
        return (
            Vector.MinNative(value, brightest),
            (new Vector<float>(0.5f + Toe) / root) & Vector.LessThan<float>(value, brightest)
        );
    }
}
