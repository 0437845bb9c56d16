using System.Runtime.CompilerServices;
using PaintDotNet.Effects;
using PaintDotNet.Imaging;
using PaintDotNet.Rendering;

namespace PatchRestore.Plugin;

/// <summary>Leaves pixels as they are. It stands apart from <see cref="Layer"/> because it must work without Core.</summary>
internal static class Passthrough
{
    private const int BytesPerPixel = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Copy(IBitmapEffectEnvironment environment, IBitmapEffectOutput output)
    {
        RectInt32 bounds = output.Bounds;
        using IEffectInputBitmap<ColorBgra32> source = environment.GetSourceBitmapBgra32();
        using IBitmapLock<ColorBgra32> to = output.LockBgra32();
        long length = (bounds.Height - 1L) * to.BufferStride + bounds.Width * BytesPerPixel;
        source.CopyPixels(to.Buffer, to.BufferStride, checked((uint)length), bounds);
    }
}
