using PaintDotNet.Rendering;

namespace PaintDotNet.Imaging;

public unsafe interface IBitmapSource : IDisposable
{
    void CopyPixels(void* pBuffer, int bufferStride, uint bufferSize, in RectInt32? srcRect);
}

public interface IBitmapLock : IDisposable
{
    int BufferStride { get; }
}

public unsafe interface IBitmapLock<TPixel> : IBitmapLock
    where TPixel : unmanaged
{
    TPixel* Buffer { get; }
}

public interface IColorContext
{
    ReadOnlyMemory<byte> GetProfileBytes();
}
