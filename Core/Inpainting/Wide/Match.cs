using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Inpainting.Wide;

/// <summary>The shift from a patch to a similar one, and how much the two differ.</summary>
/// <param name="X">To the right.</param>
/// <param name="Y">Downwards.</param>
/// <param name="Cost">In the units of <see cref="TextureLevel.Distance"/>.</param>
/// <param name="View">The index of the <see cref="Warp"/> in which the similar patch lies. 0 is the picture as it is.</param>
internal readonly record struct Match(int X, int Y, float Cost, byte View = 0)
{
    /// <summary>The factor on a source's cost: light and scale change across a photo, most from top to bottom.</summary>
    [MethodImpl(Compile.Inline)]
    public static float Remoteness(int across, int down) => 1 + 0.07f * MathF.Sqrt((float)across * across + 3f * down * down);

    /// <summary>A shift within a reach of this one, chosen by a random number.</summary>
    [MethodImpl(Compile.Inline)]
    public Match Nudged(int reach, int random) =>
        this with { X = X + random % (2 * reach + 1) - reach, Y = Y + random / (2 * reach + 1) % (2 * reach + 1) - reach };
}
