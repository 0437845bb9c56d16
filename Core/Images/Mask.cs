using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore;

/// <summary>The pixels to fill. Its memory, and the time spent on it, follow the marked parts rather than the image.</summary>
public sealed class Mask
{
    private const int Cell = 64;

    // Square cells of one bit per pixel, made when first marked.
    private readonly ulong[]?[] cells;
    private readonly int cellsAcross;

    /// <summary>Makes a mask with nothing marked.</summary>
    public Mask(int width, int height)
    {
        Limits.CheckImage(width, height);
        (Width, Height, cellsAcross) = (width, height, (width + Cell - 1) / Cell);
        cells = new ulong[cellsAcross * ((height + Cell - 1) / Cell)][];
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The number of marked pixels.</summary>
    public long Count { get; private set; }

    internal Region Frame => new(0, 0, Width, Height);

    /// <summary>Whether a pixel is marked.</summary>
    public bool this[int x, int y]
    {
        [MethodImpl(Compile.Hot | Compile.Inline)]
        get => cells[CellAt(x, y)] is { } cell && (cell[y % Cell] >> x & 1) != 0;
        [MethodImpl(Compile.Hot)]
        set
        {
            if (this[x, y] == value)
                return;
            (cells[CellAt(x, y)] ??= new ulong[Cell])[y % Cell] ^= 1UL << x;
            Count += value ? 1 : -1;
        }
    }

    /// <summary>
    /// Reads a mask from a picture: what is painted, in any colour, on a transparent layer, and otherwise what is light on dark.
    /// A mark's soft or antialiased rim is marked too.
    /// </summary>
    public static Mask FromPicture(IImageSource picture) => MaskReading.FromPicture(picture);

    /// <summary>Marks an image's transparent pixels, and the soft rim that an eraser leaves around them.</summary>
    public static Mask FromTransparency(IImageSource image) => MaskReading.FromTransparency(image);

    /// <summary>A new mask that marks what this one does not.</summary>
    public Mask Invert()
    {
        var inverse = new Mask(Width, Height);
        inverse.Mark(Frame, (x, y) => !this[x, y]);
        return inverse;
    }

    /// <summary>A new mask that also marks everything within a distance of the marked pixels.</summary>
    public Mask Grow(int pixels) => Grow(pixels, CancellationToken.None);

    internal Mask Grow(int pixels, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(pixels);
        pixels = Math.Min(pixels, Width + Height);
        var grown = new Mask(Width, Height);
        foreach (Region part in Parts(Math.Max(1024, 4 * pixels)))
        {
            Region window = part.Grow(pixels).Intersect(Frame);
            Matrix distances = Distances.To(Read(window), 1, cancellation);
            grown.Mark(window, (x, y) => distances[y - window.Y, x - window.X] <= pixels);
        }
        return grown;
    }

    /// <summary>A hash of the marks as they are now, for a cache: a mask can be edited, or read again into a new object.</summary>
    internal (long Count, int Hash) Fingerprint()
    {
        var hash = new HashCode();
        for (int index = 0; index < cells.Length; index++)
        {
            hash.Add(index);
            hash.AddBytes(MemoryMarshal.AsBytes(cells[index].AsSpan()));
        }
        return (Count, hash.ToHashCode());
    }

    /// <summary>Marks the pixels of a region that pass a test.</summary>
    [MethodImpl(Compile.Hot)]
    internal void Mark(Region region, Func<int, int, bool> isMarked)
    {
        for (int y = region.Y; y < region.Bottom; y++)
            for (int x = region.X; x < region.Right; x++)
                if (isMarked(x, y))
                    this[x, y] = true;
    }

    /// <summary>A new mask of the marked pixels that pass a test.</summary>
    internal Mask Where(Func<int, int, bool> keep)
    {
        var kept = new Mask(Width, Height);
        for (int index = 0; index < cells.Length; index++)
            kept.Mark(Bounds(index), (x, y) => this[x, y] && keep(x, y));
        return kept;
    }

    /// <summary>A new mask of the marked pixels that another, of the same size, does not mark.</summary>
    [MethodImpl(Compile.Hot)]
    internal Mask Except(Mask other)
    {
        var rest = new Mask(Width, Height);
        for (int index = 0; index < cells.Length; index++)
        {
            if (cells[index] is not { } own)
                continue;
            ulong[] rows = rest.cells[index] = new ulong[Cell];
            for (int row = 0; row < Cell; row++)
                rest.Count += BitOperations.PopCount(rows[row] = own[row] & ~(other.cells[index]?[row] ?? 0));
        }
        return rest;
    }

    /// <summary>1 where marked and 0 elsewhere, outside the frame too.</summary>
    [MethodImpl(Compile.Hot)]
    internal Matrix Read(Region window, Workspace? workspace = null)
    {
        var marks = new Matrix(window.Height, window.Width, workspace);
        Region inside = window.Intersect(Frame);
        for (int y = inside.Y; y < inside.Bottom; y++)
            for (int x = inside.X; x < inside.Right; x++)
                marks[y - window.Y, x - window.X] = this[x, y] ? 1 : 0;
        return marks;
    }

    /// <summary>
    /// Regions that do not overlap and hold every mark: the bounds of each cluster of nearby marks, cut where a side is too long.
    /// </summary>
    internal List<Region> Parts(int longestSide = int.MaxValue / 2) =>
        [.. Clusters().SelectMany(cluster => PartsOf(cluster, longestSide))];

    /// <summary>Cuts a region where a side is too long, and keeps of each piece what the marks reach.</summary>
    internal IEnumerable<Region> PartsOf(Region region, int longestSide) =>
        region.Split(longestSide).Select(Tighten).Where(part => !part.IsEmpty);

    private List<Region> Clusters()
    {
        const int Near = 8;
        List<Region> clusters = [];
        for (int index = 0; index < cells.Length; index++)
        {
            Region cluster = Bounds(index);
            if (cluster.IsEmpty)
                continue;
            for (int other; (other = LastOverlapping(clusters, cluster.Grow(Near))) >= 0;)
            {
                cluster = cluster.Union(clusters[other]);
                clusters.RemoveAt(other);
            }
            clusters.Add(cluster);
        }
        return clusters;
    }

    [MethodImpl(Compile.Hot)]
    private static int LastOverlapping(List<Region> regions, Region region)
    {
        int index = regions.Count - 1;
        while (index >= 0 && !regions[index].Overlaps(region))
            index--;
        return index;
    }

    /// <summary>A region's part that the marks in it and around it reach.</summary>
    private Region Tighten(Region region)
    {
        Region tight = default;
        for (int row = region.Y / Cell; row * Cell < region.Bottom; row++)
            for (int column = region.X / Cell; column * Cell < region.Right; column++)
                if (Bounds(row * cellsAcross + column).Intersect(region) is { IsEmpty: false } marked)
                    tight = tight.IsEmpty ? marked : tight.Union(marked);
        return tight;
    }

    /// <summary>The smallest region around one cell's marks.</summary>
    private Region Bounds(int index)
    {
        ReadOnlySpan<ulong> rows = cells[index];
        ulong columns = 0;
        foreach (ulong row in rows)
            columns |= row;
        if (columns == 0)
            return default;
        int left = index % cellsAcross * Cell,
            top = index / cellsAcross * Cell;
        return Region.Between(
            left + BitOperations.TrailingZeroCount(columns),
            top + rows.IndexOfAnyExcept(0UL),
            left + Cell - BitOperations.LeadingZeroCount(columns),
            top + rows.LastIndexOfAnyExcept(0UL) + 1
        );
    }

    [MethodImpl(Compile.Inline)]
    private int CellAt(int x, int y)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)x, (uint)Width, nameof(x));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)y, (uint)Height, nameof(y));
        return y / Cell * cellsAcross + x / Cell;
    }
}
