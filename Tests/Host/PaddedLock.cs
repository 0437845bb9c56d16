using System.Runtime.CompilerServices;
using PaintDotNet.Imaging;
using PaintDotNet.Rendering;

namespace PatchRestore.TestHost;

/// <summary>A locked rectangle whose rows are padded with a marker, so that a wrong stride shows.</summary>
internal sealed unsafe class PaddedLock<TPixel> : IBitmapLock<TPixel>
    where TPixel : unmanaged
{
    private const byte Marker = 0xCD;
    private const int Padding = 28;

    private readonly byte[] bytes;
    private readonly int rowBytes,
        rows;

    public PaddedLock(RectInt32 rect, int bytesPerPixel)
    {
        (rowBytes, rows) = (rect.Width * bytesPerPixel, rect.Height);
        bytes = GC.AllocateArray<byte>(BufferStride * rows, pinned: true);
        for (int y = 0; y < rows; y++)
            PaddingOf(y).Fill(Marker);
    }

    public int BufferStride => rowBytes + Padding;

    public TPixel* Buffer => IsDisposed ? throw new ObjectDisposedException("The lock") : (TPixel*)Unsafe.AsPointer(ref bytes[0]);

    public bool IsDisposed { get; private set; }

    public Span<byte> Row(int y) => bytes.AsSpan(y * BufferStride, rowBytes);

    public void Dispose()
    {
        IsDisposed = true;
        for (int y = 0; y < rows; y++)
            if (PaddingOf(y).ContainsAnyExcept(Marker))
                throw new InvalidOperationException("The effect wrote beyond the end of a row.");
    }

    private Span<byte> PaddingOf(int y) => bytes.AsSpan(y * BufferStride + rowBytes, Padding);
}
