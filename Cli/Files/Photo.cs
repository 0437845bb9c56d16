using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PatchRestore.Cli;

/// <summary>A decoded file: interleaved samples of 8 or 16 bits, upright, with the metadata to write back.</summary>
internal sealed unsafe class Photo : IImageSource
{
    // Words, because a large 16-bit photo has more bytes than an array can count. Pinned, because the codecs hold its address.
    private readonly long[] storage;

    public Photo(int width, int height, int channels, bool hasAlpha, bool isDeep, PhotoMetadata metadata)
    {
        (Width, Height, Channels, HasAlpha, IsDeep, Metadata) = (width, height, channels, hasAlpha, isDeep, metadata);
        storage = GC.AllocateUninitializedArray<long>((int)(ByteCount / sizeof(long)) + 1, pinned: true);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>1, 3 or 4, without alpha.</summary>
    public int Channels { get; }

    public bool HasAlpha { get; }

    /// <summary>Whether a sample has 16 bits.</summary>
    public bool IsDeep { get; }

    public PhotoMetadata Metadata { get; }

    /// <summary>A TIFF's channels besides colour and opacity, each as a grey picture. They are carried untouched.</summary>
    public List<Photo> ExtraChannels { get; private init; } = [];

    /// <summary>A film scanner's infrared channel, in which dust is dark. A selection saved in a TIFF looks the same.</summary>
    public Photo? Infrared => ExtraChannels.FirstOrDefault();

    public int Bands => Channels + (HasAlpha ? 1 : 0);

    public long ByteCount => (long)RowBytes * Height;

    /// <summary>Valid for as long as the photo is kept alive.</summary>
    public nint Address => (nint)Unsafe.AsPointer(ref storage[0]);

    private int RowBytes => Width * Bands * (IsDeep ? 2 : 1);

    public static Photo From(Raster pixels, bool isDeep)
    {
        var photo = new Photo(pixels.Width, pixels.Height, pixels.Channels, pixels.HasAlpha, isDeep, new PhotoMetadata());
        photo.Write(new Region(0, 0, pixels.Width, pixels.Height), pixels);
        return photo;
    }

    public Photo Clone()
    {
        var copy = new Photo(Width, Height, Channels, HasAlpha, IsDeep, Metadata) { ExtraChannels = ExtraChannels };
        storage.CopyTo(copy.storage, 0);
        return copy;
    }

    public Span<byte> Row(int y)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height, nameof(y));
        return MemoryMarshal.CreateSpan(ref Unsafe.Add(ref Unsafe.As<long, byte>(ref storage[0]), (nint)y * RowBytes), RowBytes);
    }

    public Raster Read(Region region)
    {
        var pixels = new Raster(region.Width, region.Height, Channels, HasAlpha);
        Transfer(region, pixels, toRaster: true);
        return pixels;
    }

    public void Write(Region region, Raster pixels) => Transfer(region, pixels, toRaster: false);

    public bool HasTransparency() =>
        HasAlpha && Enumerable.Range(0, Height).Any(y => Read(new Region(0, y, Width, 1)).Alpha.ContainsAnyExcept(1));

    private void Transfer(Region region, Raster pixels, bool toRaster)
    {
        for (int band = 0; band < Bands; band++)
        {
            Span<float> plane = band < Channels ? pixels.Plane(band) : pixels.Alpha;
            if (IsDeep)
                Transfer<ushort>(region, band, plane, toRaster);
            else
                Transfer<byte>(region, band, plane, toRaster);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transfer<TSample>(Region region, int band, Span<float> plane, bool toRaster)
        where TSample : unmanaged, IBinaryInteger<TSample>, IMinMaxValue<TSample>
    {
        float[] levels = Levels<TSample>.Values;
        float white = levels.Length - 1;
        for (int y = 0, bands = Bands; y < region.Height; y++)
        {
            Span<TSample> samples = MemoryMarshal.Cast<byte, TSample>(Row(region.Y + y))[(region.X * bands + band)..];
            Span<float> values = plane.Slice(y * region.Width, region.Width);
            if (toRaster)
            {
                int x = IsDeep ? 0 : ReadBytes(MemoryMarshal.AsBytes(samples), values);
                for (int at = x * bands; x < values.Length; x++, at += bands)
                    values[x] = levels[int.CreateTruncating(samples[at])];
                continue;
            }
            for (int x = 0, at = 0; x < values.Length; x++, at += bands)
                samples[at] = TSample.CreateTruncating(float.ConvertToIntegerNative<int>(values[x] * white + 0.5f));
        }
    }

    /// <summary>Reads 8-bit samples four at a time, for as long as a register fits in the row. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadBytes(ReadOnlySpan<byte> samples, Span<float> values)
    {
        if (!Vector128.IsHardwareAccelerated)
            return 0;
        (int x, int step) = (0, 4 * Bands);
        Vector128<byte> firstBytes = (Vector128<int>.Indices * Bands).AsByte();
        for (int at = 0; x + 4 <= values.Length && at + Vector128<byte>.Count <= samples.Length; x += 4, at += step)
        {
            Vector128<int> four = Vector128.ShuffleNative(Vector128.Create(samples[at..]), firstBytes).AsInt32();
            (Vector128.ConvertToSingle(four & Vector128.Create(0xFF)) / byte.MaxValue).CopyTo(values[x..]);
        }
        return x;
    }

    /// <summary>What each sample stands for, from 0 to 1. Looking it up is quicker than dividing.</summary>
    private static class Levels<TSample>
        where TSample : IBinaryInteger<TSample>, IMinMaxValue<TSample>
    {
        private static readonly int White = int.CreateTruncating(TSample.MaxValue);

        public static float[] Values { get; } = [.. Enumerable.Range(0, White + 1).Select(sample => (float)sample / White)];
    }
}
