using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// A wide hole and its surroundings at one scale. Each pixel holds its opponent colours, and then the local size of the gradients
/// across and down, which keep a fill from going smooth (Newson et al. 2017). A pixel is named by its index.
/// </summary>
internal sealed class TextureLevel
{
    /// <summary>A patch reaches this far from its centre.</summary>
    public const int Reach = 3;

    public const int RoughnessChannels = 2;

    /// <summary>What the sizes of the gradients are multiplied by. More would grow islands of texture in calm areas.</summary>
    public const float RoughnessWeight = 4;

    /// <summary>The known share of a pixel that lies wholly outside the hole.</summary>
    public const byte Whole = byte.MaxValue;

    private readonly byte[] knownShares,
        sourceShares;
    private readonly bool[] isIntact,
        isSource;

    /// <param name="width">The number of columns.</param>
    /// <param name="pixels">The values, with the channels interleaved.</param>
    /// <param name="knownShares">How much of each pixel is known. At least one is not whole.</param>
    /// <param name="job">Where to run.</param>
    /// <param name="sourceShares">How much of each pixel may be copied, if not all that is known.</param>
    public TextureLevel(int width, float[] pixels, byte[] knownShares, Job job, byte[]? sourceShares = null)
    {
        this.sourceShares = sourceShares ?? knownShares;
        (Width, Height, Channels) = (width, knownShares.Length / width, pixels.Length / knownShares.Length);
        (Pixels, this.knownShares, Centres) = (pixels, knownShares, Frame.Grow(-Reach));
        isIntact = WholePatches(knownShares, job);
        isSource = sourceShares is null || sourceShares == knownShares ? isIntact : WholePatches(sourceShares, job);
        SourceCount = isSource.AsSpan().Count(true);
        Area = HoleBounds().Grow(Reach + 1).Intersect(Frame);
    }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public int Colours => Channels - RoughnessChannels;

    public float[] Pixels { get; }

    public Region Frame => new(0, 0, Width, Height);

    /// <summary>Where a whole patch fits.</summary>
    public Region Centres { get; }

    /// <summary>Holds the centre of every patch that touches the hole, and its neighbours.</summary>
    public Region Area { get; }

    public int SourceCount { get; }

    /// <summary>The corner about which its views are warped. It halves from level to level, without a remainder.</summary>
    public (int X, int Y) Pivot { get; init; }

    /// <summary>A coarse pixel that is partly known keeps its value, which ties the fill to what lies right at the rim.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsUnknown(int x, int y) => knownShares[y * Width + x] < 0.4f * Whole;

    /// <summary>Whether a place, which may lie anywhere, holds a pixel to copy.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayCopy(int x, int y) => (uint)x < (uint)Width && (uint)y < (uint)Height && sourceShares[y * Width + x] == Whole;

    /// <summary>The same for all of the patch around it.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsSource(int x, int y) => (uint)x < (uint)Width && (uint)y < (uint)Height && isSource[y * Width + x];

    /// <summary>Whether the patch around one of the <see cref="Centres"/> touches the hole.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsTarget(int x, int y) => !isIntact[y * Width + x];

    /// <summary>The first source at or after a pixel, starting over at the end.</summary>
    public (int X, int Y) SourceFrom(int index)
    {
        int skipped = isSource.AsSpan(index).IndexOf(true),
            source = skipped >= 0 ? index + skipped : isSource.AsSpan().IndexOf(true);
        return (source % Width, source / Width);
    }

    [MethodImpl(Compile.Inline)]
    public Span<float> Pixel(int x, int y) => Pixels.AsSpan((y * Width + x) * Channels, Channels);

    /// <summary>
    /// The squared distance from a patch to the one a shift away in a view, given up on once it passes a limit.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public float Distance(int x, int y, TextureLevel view, int across, int down, float limit)
    {
        (int stride, int length) = (Width * Channels, (2 * Reach + 1) * Channels);
        int at = (y - Reach) * stride + (x - Reach) * Channels,
            shift = down * stride + across * Channels;
        float distance = 0;
        for (int row = -Reach; row <= Reach && distance < limit; row++, at += stride)
            distance += Vectors.SquaredDistance(Pixels.AsSpan(at, length), view.Pixels.AsSpan(at + shift, length));
        return distance;
    }

    /// <summary>Half the size. Each pixel is the mean of what is known of it.</summary>
    public TextureLevel Coarser(Job job)
    {
        (int width, int height) = ((Width + 1) / 2, (Height + 1) / 2);
        (float[] means, byte[] shares) = (new float[width * height * Channels], new byte[width * height]);
        byte[] sources = sourceShares == knownShares ? shares : new byte[shares.Length];
        job.For(height, [MethodImpl(Compile.Hot)] (y) =>
        {
            for (int x = 0; x < width; x++)
            {
                Span<float> mean = means.AsSpan((y * width + x) * Channels, Channels);
                (int total, int copyable) = (0, 0);
                for (int corner = 0; corner < 4; corner++)
                {
                    (int column, int row) = (Math.Min(Width - 1, 2 * x + corner % 2), Math.Min(Height - 1, 2 * y + corner / 2));
                    int share = knownShares[row * Width + column];
                    (total, copyable) = (total + share, copyable + sourceShares[row * Width + column]);
                    ReadOnlySpan<float> pixel = Pixel(column, row);
                    for (int channel = 0; share > 0 && channel < mean.Length; channel++)
                        mean[channel] += share * pixel[channel];
                }
                foreach (ref float value in mean)
                    value /= Math.Max(1, total);
                (shares[y * width + x], sources[y * width + x]) = ((byte)(total / 4), (byte)(copyable / 4));
            }
        });
        return new TextureLevel(width, means, shares, job, sources) { Pivot = (Pivot.X / 2, Pivot.Y / 2) };
    }

    /// <summary>1 at the known pixels of <see cref="Area"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public Matrix Known()
    {
        var known = new Matrix(Area.Height, Area.Width);
        for (int y = 0; y < Area.Height; y++)
            for (int x = 0; x < Area.Width; x++)
                known[y, x] = IsUnknown(Area.X + x, Area.Y + y) ? 0 : 1;
        return known;
    }

    /// <summary>A copy of the first channels of a region.</summary>
    [MethodImpl(Compile.Hot)]
    public Matrix[] Planes(Region region, int channels)
    {
        Matrix[] planes = [.. Enumerable.Range(0, channels).Select(_ => new Matrix(region.Height, region.Width))];
        for (int y = 0; y < region.Height; y++)
            for (int x = 0; x < region.Width; x++)
                for (int channel = 0; channel < channels; channel++)
                    planes[channel][y, x] = Pixel(region.X + x, region.Y + y)[channel];
        return planes;
    }

    /// <summary>The same for <see cref="Area"/>, with a membrane stretched over the hole.</summary>
    public Matrix[] SmoothlyFilled(int channels, Job job)
    {
        Matrix[] planes = Planes(Area, channels);
        SmoothFill.Apply(planes, Known(), job);
        return planes;
    }

    /// <summary>Sets the hole from all the channels of <see cref="Area"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Refill(Matrix[] planes)
    {
        for (int y = Area.Y; y < Area.Bottom; y++)
            for (int x = Area.X; x < Area.Right; x++)
                for (int channel = 0; channel < Channels && IsUnknown(x, y); channel++)
                    Pixel(x, y)[channel] = planes[channel][y - Area.Y, x - Area.X];
    }

    /// <summary>For each pixel, whether all the shares in the patch around it are whole.</summary>
    private bool[] WholePatches(byte[] shares, Job job)
    {
        bool[] areWhole = new bool[shares.Length];
        job.For(
            Centres.IsEmpty ? 0 : Centres.Height,
            row => FindWhole(shares, Reach + row, areWhole.AsSpan((Reach + row) * Width, Width))
        );
        return areWhole;
    }

    [MethodImpl(Compile.Hot)]
    private void FindWhole(byte[] shares, int y, Span<bool> row)
    {
        row[Centres.X..Centres.Right].Fill(true);
        for (int other = y - Reach; other <= y + Reach; other++)
        {
            ReadOnlySpan<byte> holes = shares.AsSpan(other * Width, Width);
            for (int end = 0, skipped; (skipped = holes[end..].IndexOfAnyExcept(Whole)) >= 0;)
            {
                int start = end + skipped,
                    length = holes[start..].IndexOf(Whole);
                end = length < 0 ? Width : start + length;
                row[Math.Max(0, start - Reach)..Math.Min(Width, end + Reach)].Clear();
            }
        }
    }

    private Region HoleBounds()
    {
        Region bounds = default;
        for (int y = 0; y < Height; y++)
        {
            ReadOnlySpan<byte> row = knownShares.AsSpan(y * Width, Width);
            Region run = Region.Between(row.IndexOfAnyExcept(Whole), y, row.LastIndexOfAnyExcept(Whole) + 1, y + 1);
            if (run.X >= 0)
                bounds = bounds.IsEmpty ? run : bounds.Union(run);
        }
        return bounds;
    }
}
