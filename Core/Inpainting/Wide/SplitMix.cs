using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Inpainting.Wide;

/// <summary>Random numbers that do not depend on the order of the work: SplitMix64 of what they are for.</summary>
internal static class SplitMix
{
    /// <summary>A number from 0 to <see cref="int.MaxValue"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Of(int seed, int pixel, int draw)
    {
        ulong bits = ((ulong)(uint)pixel << 32 | (uint)draw) + (ulong)seed * 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return (int)(bits >> 33);
    }
}
