using System.Runtime.CompilerServices;
using PaintDotNet.Effects;
using PaintDotNet.Imaging;
using PaintDotNet.Rendering;

namespace PatchRestore.Plugin;

/// <summary>The host's pixels and selection, in Core's terms. Only the parts that are asked for are touched.</summary>
internal sealed unsafe class Layer(
    IBitmapEffectEnvironment environment,
    Report report,
    Func<IEffectInputBitmap<ColorBgra32>> open
) : IImageSource
{
    private const int Blue = 0,
        Green = 1,
        Red = 2,
        Alpha = 3,
        BytesPerPixel = 4;

    /// <summary>The layer that the effect works on.</summary>
    public Layer(IBitmapEffectEnvironment environment, Report report)
        : this(environment, report, () => environment.GetSourceBitmapBgra32()) { }

    /// <summary>Takes what the user should learn of the work on this layer.</summary>
    public Report Report => report;

    public int Width { get; } = environment.Document.Size.Width;

    public int Height { get; } = environment.Document.Size.Height;

    /// <summary>The pixels by which the host's selection is widened, in its bounds and its mask.</summary>
    public int SelectionGrowth { get; init; }

    /// <summary>The whole canvas when nothing is selected.</summary>
    public Region SelectionBounds
    {
        get
        {
            RectInt32 bounds = environment.Selection.RenderBounds;
            int by = SelectionGrowth;
            return Clip(bounds.X - by, bounds.Y - by, bounds.X + bounds.Width + by, bounds.Y + bounds.Height + by);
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

    /// <summary>The part of a rectangle that lies on the canvas.</summary>
    public Region Clip(int left, int top, int right, int bottom)
    {
        (left, top) = (Math.Max(0, left), Math.Max(0, top));
        return new(left, top, Math.Min(Width, right) - left, Math.Min(Height, bottom) - top);
    }

    /// <summary>All the layers, as they are seen together. Null if the host does not offer them.</summary>
    /// <param name="isAskedFor">Whether the user chose this, and so must hear if it is not to be had.</param>
    public Layer? Flatten(bool isAskedFor = false)
    {
        IEffectInputBitmap<ColorBgra32> Open() => OptionalApi.Flatten(environment.Document);
        using IEffectInputBitmap<ColorBgra32>? trial = OptionalApi.Try(Open);
        if (trial is null && isAskedFor)
            report.Warn("Sample all layers is not available in this Paint.NET, so only the current layer is sampled.");
        return trial is null ? null : new Layer(environment, report, Open);
    }

    /// <summary>That of the document's colour profile. Null, which means sRGB, if it has none or the host hides it.</summary>
    public ToneCurve? ReadToneCurve()
    {
        byte[]? profile = OptionalApi.Try(() => OptionalApi.ReadProfile(environment.Document));
        if (profile is null)
            report.Note("This Paint.NET does not hand over the colour profile, so the image is taken to be sRGB.");
        return ToneCurve.FromProfile(profile);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Raster Read(Region region)
    {
        using IEffectInputBitmap<ColorBgra32> source = open();
        using IBitmapLock<ColorBgra32> locked = source.Lock(ToRect(region));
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
        using IBitmapLock<ColorAlpha8> locked = environment.Selection.MaskBitmap.Lock(ToRect(bounds));
        for (int y = 0; y < bounds.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            var coverage = new ReadOnlySpan<byte>((byte*)locked.Buffer + (nint)y * locked.BufferStride, bounds.Width);
            for (int x = 0, skipped; (skipped = coverage[x..].IndexOfAnyExcept((byte)0)) >= 0;)
                for (x += skipped; x < coverage.Length && coverage[x] != 0; x++)
                    mask[bounds.X + x, bounds.Y + y] = true;
        }
        return SelectionGrowth == 0 ? mask : mask.Grow(SelectionGrowth);
    }

    private static RectInt32 ToRect(Region region) => new(region.X, region.Y, region.Width, region.Height);
}
