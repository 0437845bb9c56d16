using System.Runtime.CompilerServices;
using PaintDotNet.Effects;
using PaintDotNet.Imaging;
using PaintDotNet.Rendering;

namespace PatchRestore.Plugin;

/// <summary>The host's pixels and selection, in Core's terms. Only the parts that are asked for are touched.</summary>
internal sealed unsafe class Layer(IBitmapEffectEnvironment environment) : IImageSource
{
    private const int Blue = 0,
        Green = 1,
        Red = 2,
        Alpha = 3,
        BytesPerPixel = 4;

    public int Width { get; } = environment.Document.Size.Width;

    public int Height { get; } = environment.Document.Size.Height;

    /// <summary>The whole canvas when nothing is selected.</summary>
    public Region SelectionBounds
    {
        get
        {
            RectInt32 bounds = environment.Selection.RenderBounds;
            int left = Math.Max(0, bounds.X),
                top = Math.Max(0, bounds.Y);
            return new(
                left,
                top,
                Math.Min(Width, bounds.X + bounds.Width) - left,
                Math.Min(Height, bounds.Y + bounds.Height) - top
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(Raster pixels, IBitmapEffectOutput output)
    {
        using IBitmapLock<ColorBgra32> locked = output.LockBgra32();
        ReadOnlySpan<float> red = pixels.Plane(0),
            green = pixels.Plane(1),
            blue = pixels.Plane(2),
            alpha = pixels.Alpha;
        for (int y = 0, at = 0; y < pixels.Height; y++)
        {
            byte* pixel = (byte*)locked.Buffer + (nint)y * locked.BufferStride;
            for (int x = 0; x < pixels.Width; x++, at++, pixel += BytesPerPixel)
                (pixel[Red], pixel[Green], pixel[Blue], pixel[Alpha]) = (
                    Round(red[at]),
                    Round(green[at]),
                    Round(blue[at]),
                    Round(alpha[at])
                );
        }

        static byte Round(float value) => (byte)(value * 255 + 0.5f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Raster Read(Region region)
    {
        using IEffectInputBitmap<ColorBgra32> source = environment.GetSourceBitmapBgra32();
        using IBitmapLock<ColorBgra32> locked = source.Lock(new RectInt32(region.X, region.Y, region.Width, region.Height));
        var pixels = new Raster(region.Width, region.Height, 3, hasAlpha: true);
        Span<float> red = pixels.Plane(0),
            green = pixels.Plane(1),
            blue = pixels.Plane(2),
            alpha = pixels.Alpha;
        for (int y = 0, at = 0; y < region.Height; y++)
        {
            byte* pixel = (byte*)locked.Buffer + (nint)y * locked.BufferStride;
            for (int x = 0; x < region.Width; x++, at++, pixel += BytesPerPixel)
                (red[at], green[at], blue[at], alpha[at]) = (
                    pixel[Red] / 255f,
                    pixel[Green] / 255f,
                    pixel[Blue] / 255f,
                    pixel[Alpha] / 255f
                );
        }
        return pixels;
    }

    /// <summary>Every pixel that the selection covers at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Mask ReadSelection(CancellationToken cancellation)
    {
        var mask = new Mask(Width, Height);
        Region bounds = SelectionBounds;
        using IBitmapLock<ColorAlpha8> locked = environment.Selection.MaskBitmap.Lock(
            new RectInt32(bounds.X, bounds.Y, bounds.Width, bounds.Height)
        );
        for (int y = 0; y < bounds.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            var coverage = new ReadOnlySpan<byte>((byte*)locked.Buffer + (nint)y * locked.BufferStride, bounds.Width);
            for (int x = 0, skipped; (skipped = coverage[x..].IndexOfAnyExcept((byte)0)) >= 0;)
                for (x += skipped; x < coverage.Length && coverage[x] != 0; x++)
                    mask[bounds.X + x, bounds.Y + y] = true;
        }
        return mask;
    }
}
