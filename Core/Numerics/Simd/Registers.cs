using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using PatchRestore.Execution;

namespace PatchRestore.Numerics.Simd;

/// <summary>A loop, with its arguments, that can run on registers of any width.</summary>
internal interface ISimdLoop
{
    void Run<V>()
        where V : unmanaged, ILanes<V>;
}

/// <summary>The one place that chooses the register width.</summary>
internal static class Registers
{
    /// <summary>Floats in the widest register, and in a cache line. Rows are padded to a multiple of it.</summary>
    public const int Widest = 16;

    [MethodImpl(Compile.Hot)]
    public static void Run<TLoop>(scoped TLoop loop)
        where TLoop : ISimdLoop, allows ref struct
    {
        if (Vector512.IsHardwareAccelerated)
            loop.Run<Lanes512>();
        else if (Vector256.IsHardwareAccelerated)
            loop.Run<Lanes256>();
        else if (Vector128.IsHardwareAccelerated)
            loop.Run<Lanes128>();
        else
            loop.Run<Lanes32>();
    }

    /// <summary>Asks for a cache line that will soon be needed. Any address is harmless.</summary>
    [MethodImpl(Compile.Inline)]
    public static unsafe void Prefetch(float* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }

    /// <summary>The same for some rows, into the second cache, which has room for what is needed a little later.</summary>
    [MethodImpl(Compile.Inline)]
    public static unsafe void PrefetchBlock(float* corner, nint step, int rows, int columns)
    {
        for (int row = 0; Sse.IsSupported && row < rows; row++)
            for (int line = 0; line < columns; line += Widest)
                Sse.Prefetch1(corner + row * step + line);
    }

    /// <summary>The first address on a cache line, in memory with a register's worth of room to spare.</summary>
    [MethodImpl(Compile.Inline)]
    public static unsafe float* Aligned(float* memory) => (float*)(((nuint)memory + 63) & ~(nuint)63);

    public static int Padded(int count) => (count + Widest - 1) & -Widest;
}
