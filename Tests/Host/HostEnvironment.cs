using System.Runtime.CompilerServices;
using PaintDotNet.Effects;
using PaintDotNet.Imaging;
using PaintDotNet.Rendering;

namespace PatchRestore.TestHost;

/// <summary>What an effect sees of a document.</summary>
internal sealed class HostEnvironment(Document document)
    : IBitmapEffectEnvironment,
        IBitmapEffectDocumentInfo,
        IBitmapEffectSelectionInfo,
        IColorContext
{
    private readonly Lazy<Document> flattened = new(document.Flatten);
    private Document? selected;
    private long pixelsRead;

    /// <summary>The document as the effect's flags select it. As in Paint.NET, it throws before initialisation.</summary>
    public Document Selected
    {
        get => selected ?? throw new InvalidOperationException("The selection was read too early.");
        set => selected = value;
    }

    public long PixelsRead => Interlocked.Read(ref pixelsRead);

    /// <summary>Called before each read of the layer.</summary>
    public Action? Reading { get; set; }

    public Action? ReadingProfile { get; set; }

    public IBitmapEffectDocumentInfo Document => this;

    public IBitmapEffectSelectionInfo Selection => this;

    public SizeInt32 Size => new(document.Width, document.Height);

    public IColorContext ColorContext => this;

    public RectInt32 RenderBounds
    {
        get
        {
            (int left, int top, int right, int bottom) = Selected.Bounds;
            return new(left, top, right - left, bottom - top);
        }
    }

    public IEffectInputBitmap<ColorAlpha8> MaskBitmap => new Bitmap<ColorAlpha8>(document, Selected.Coverage, 1, _ => { });

    IEffectInputBitmap<ColorBgra32> IEffectEnvironment.Source => Open(document);

    IEffectInputBitmap<ColorBgra32> IEffectDocumentInfo.Flattened => Open(flattened.Value);

    public ColorContextType Type
    {
        get
        {
            ReadingProfile?.Invoke();
            return document.Profile is null ? ColorContextType.ExifColorSpace : ColorContextType.Profile;
        }
    }

    public ReadOnlyMemory<byte> GetProfileBytes() =>
        document.Profile ?? throw new InvalidOperationException("This colour context is not a profile.");

    private Bitmap<ColorBgra32> Open(Document layer) =>
        new(document, layer.Pixels, 4, count =>
        {
            Reading?.Invoke();
            Interlocked.Add(ref pixelsRead, count);
        });

    private sealed unsafe class Bitmap<TPixel>(Document document, byte[]? bytes, int bytesPerPixel, Action<long> read)
        : IEffectInputBitmap<TPixel>
        where TPixel : unmanaged
    {
        private bool isDisposed;

        public IBitmapLock<TPixel> Lock(RectInt32 rect)
        {
            Check(rect);
            var locked = new PaddedLock<TPixel>(rect, bytesPerPixel);
            CopyPixels(locked.Buffer, locked.BufferStride, (uint)(rect.Height * locked.BufferStride), rect);
            return locked;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void CopyPixels(void* pBuffer, int bufferStride, uint bufferSize, in RectInt32? srcRect)
        {
            RectInt32 rect = srcRect ?? new(0, 0, document.Width, document.Height);
            Check(rect);
            read((long)rect.Width * rect.Height);
            var buffer = new Span<byte>(pBuffer, (int)bufferSize);
            for (int y = 0; y < rect.Height; y++)
            {
                Span<byte> row = buffer.Slice(y * bufferStride, rect.Width * bytesPerPixel);
                if (bytes is null)
                    row.Fill(byte.MaxValue);
                else
                    bytes.AsSpan(((rect.Y + y) * document.Width + rect.X) * bytesPerPixel, row.Length).CopyTo(row);
            }
        }

        public void Dispose() => isDisposed = true;

        private void Check(RectInt32 rect)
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
        }
    }
}
