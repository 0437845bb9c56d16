using PaintDotNet.Effects;
using PaintDotNet.Imaging;
using PaintDotNet.Rendering;

namespace PatchRestore.TestHost;

/// <summary>What an effect sees of a document.</summary>
internal sealed class HostEnvironment(Document document)
    : IBitmapEffectEnvironment,
        IBitmapEffectDocumentInfo,
        IBitmapEffectSelectionInfo
{
    private long pixelsRead;

    /// <summary>In Paint.NET, the selection can throw until the effect has been initialised.</summary>
    public bool IsSelectionReady { get; set; }

    public long PixelsRead => Interlocked.Read(ref pixelsRead);

    /// <summary>Called before each read of the layer.</summary>
    public Action? Reading { get; set; }

    public IBitmapEffectDocumentInfo Document => this;

    public IBitmapEffectSelectionInfo Selection =>
        IsSelectionReady ? this : throw new InvalidOperationException("The selection was read too early.");

    public SizeInt32 Size => new(document.Width, document.Height);

    public RectInt32 RenderBounds =>
        new(
            document.Bounds.Left,
            document.Bounds.Top,
            document.Bounds.Right - document.Bounds.Left,
            document.Bounds.Bottom - document.Bounds.Top
        );

    public IEffectInputBitmap<ColorAlpha8> MaskBitmap => new Bitmap<ColorAlpha8>(document, document.Coverage, 1, _ => { });

    IEffectInputBitmap<ColorBgra32> IEffectEnvironment.Source => new Bitmap<ColorBgra32>(document, document.Pixels, 4, count =>
        {
            Reading?.Invoke();
            Interlocked.Add(ref pixelsRead, count);
        });

    private sealed class Bitmap<TPixel>(Document document, byte[]? bytes, int bytesPerPixel, Action<long> read)
        : IEffectInputBitmap<TPixel>
        where TPixel : unmanaged
    {
        private bool isDisposed;

        public IBitmapLock<TPixel> Lock(RectInt32 rect)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            if (
                rect.X < 0
                || rect.Y < 0
                || rect.Width < 1
                || rect.Height < 1
                || rect.X + rect.Width > document.Width
                || rect.Y + rect.Height > document.Height
            )
                throw new ArgumentOutOfRangeException(nameof(rect));
            read((long)rect.Width * rect.Height);
            var locked = new PaddedLock<TPixel>(rect, bytesPerPixel);
            for (int y = 0; y < rect.Height; y++)
            {
                if (bytes is null)
                    locked.Row(y).Fill(byte.MaxValue);
                else
                    bytes
                        .AsSpan(((rect.Y + y) * document.Width + rect.X) * bytesPerPixel, rect.Width * bytesPerPixel)
                        .CopyTo(locked.Row(y));
            }
            return locked;
        }

        public void Dispose() => isDisposed = true;
    }
}
