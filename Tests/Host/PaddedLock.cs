using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PaintDotNet.Imaging;
using PaintDotNet.Rendering;

namespace PatchRestore.TestHost;

/// <summary>A locked rectangle whose rows are padded with a marker, so that a wrong stride shows.</summary>
internal sealed unsafe class PaddedLock<TPixel> : IBitmapLock<TPixel>
    where TPixel : unmanaged
{
    private const byte Marker = 0xCD;
    private const int Padding = 28;

    // Native, as the host's are: a pinned array for each tile would cost the effect full collections.
    private readonly byte* bytes;
    private readonly Action<PaddedLock<TPixel>>? unlocking;
    private readonly int rowBytes,
        rows;

    /// <param name="rect">What is locked. It starts zeroed.</param>
    /// <param name="bytesPerPixel">The size of a pixel.</param>
    /// <param name="unlocking">The last chance to read the rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PaddedLock(RectInt32 rect, int bytesPerPixel, Action<PaddedLock<TPixel>>? unlocking = null)
    {
        (rowBytes, rows, this.unlocking) = (rect.Width * bytesPerPixel, rect.Height, unlocking);
        bytes = (byte*)NativeMemory.AllocZeroed((nuint)rows, (nuint)BufferStride);
        for (int y = 0; y < rows; y++)
            PaddingOf(y).Fill(Marker);
    }

    public int BufferStride => rowBytes + Padding;

    public TPixel* Buffer => IsDisposed ? throw new ObjectDisposedException("The lock") : (TPixel*)bytes;

    public bool IsDisposed { get; private set; }

    public Span<byte> Row(int y) => new((byte*)Buffer + (nint)y * BufferStride, rowBytes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Dispose()
    {
        if (IsDisposed)
            return;
        for (int y = 0; y < rows; y++)
            if (PaddingOf(y).ContainsAnyExcept(Marker))
                throw new InvalidOperationException("The effect wrote beyond the end of a row.");
        unlocking?.Invoke(this);
        IsDisposed = true;
        NativeMemory.Free(bytes);
    }

    private Span<byte> PaddingOf(int y) => new(bytes + (nint)y * BufferStride + rowBytes, Padding);
}
