namespace PaintDotNet.Imaging;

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
