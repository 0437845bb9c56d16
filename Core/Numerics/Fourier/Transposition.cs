using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using PatchRestore.Execution;

namespace PatchRestore.Numerics.Fourier;

internal static unsafe class Transposition
{
    /// <summary>Copies a block whose sides are multiples of 8, rows to columns.</summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    public static void Copy(float* source, nint sourceStep, int rows, int columns, float* destination, nint destinationStep)
    {
        for (nint row = 0; row < rows; row += Avx.IsSupported ? 8 : 4)
        {
            float* from = source + row * sourceStep,
                to = destination + row;
            for (float* end = from + columns; from < end; from += 4, to += 4 * destinationStep)
            {
                if (Avx.IsSupported)
                    EightByFour(from, sourceStep, to, destinationStep);
                else
                    FourByFour(from, sourceStep, to, destinationStep);
            }
        }
    }

    /// <summary>Two squares at once, one in each half of the registers.</summary>
    [MethodImpl(Compile.Inline)]
    private static void EightByFour(float* from, nint step, float* to, nint toStep)
    {
        float* lower = from + 4 * step;
        Vector256<float> a = Vector256.Create(Vector128.Load(from), Vector128.Load(lower)),
            b = Vector256.Create(Vector128.Load(from + step), Vector128.Load(lower + step)),
            c = Vector256.Create(Vector128.Load(from + 2 * step), Vector128.Load(lower + 2 * step)),
            d = Vector256.Create(Vector128.Load(from + 3 * step), Vector128.Load(lower + 3 * step));
        (a, c) = (Avx.UnpackLow(a, c), Avx.UnpackHigh(a, c));
        (b, d) = (Avx.UnpackLow(b, d), Avx.UnpackHigh(b, d));
        Avx.UnpackLow(a, b).Store(to);
        Avx.UnpackHigh(a, b).Store(to + toStep);
        Avx.UnpackLow(c, d).Store(to + 2 * toStep);
        Avx.UnpackHigh(c, d).Store(to + 3 * toStep);
    }

    [MethodImpl(Compile.Inline)]
    private static void FourByFour(float* from, nint step, float* to, nint toStep)
    {
        Vector128<float> a = Vector128.Load(from),
            b = Vector128.Load(from + step),
            c = Vector128.Load(from + 2 * step),
            d = Vector128.Load(from + 3 * step);
        (a, c) = (ZipLow(a, c), ZipHigh(a, c));
        (b, d) = (ZipLow(b, d), ZipHigh(b, d));
        ZipLow(a, b).Store(to);
        ZipHigh(a, b).Store(to + toStep);
        ZipLow(c, d).Store(to + 2 * toStep);
        ZipHigh(c, d).Store(to + 3 * toStep);
    }

    [MethodImpl(Compile.Inline)]
    private static Vector128<float> ZipLow(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackLow(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b)
        : Vector128.Create(a[0], b[0], a[1], b[1]);

    [MethodImpl(Compile.Inline)]
    private static Vector128<float> ZipHigh(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackHigh(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b)
        : Vector128.Create(a[2], b[2], a[3], b[3]);
}
