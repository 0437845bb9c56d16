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

public enum ColorContextType
{
    Uninitialized = 0,
    Profile = 1,
    ExifColorSpace = 2,
}

public interface IColorContext
{
    ColorContextType Type { get; }

    ReadOnlyMemory<byte> GetProfileBytes();
}
