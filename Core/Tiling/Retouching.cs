using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Tiling;

/// <summary>
/// What some plans have changed in a picture, in squares of 16-bit samples, which take half the memory of floats. A further
/// plan makes another, which shares the squares that the plan leaves alone.
/// </summary>
internal sealed class Retouching
{
    private const int Side = 128;

    private readonly Region frame;
    private readonly int columns;
    private readonly ushort[]?[] squares;

    /// <summary>No change yet.</summary>
    public Retouching(Region frame)
    {
        (this.frame, columns) = (frame, (frame.Width + Side - 1) / Side);
        squares = new ushort[columns * ((frame.Height + Side - 1) / Side)][];
    }

    /// <summary>The retouched picture.</summary>
    public IImageSource Over(IImageSource original) => new View(this, original);

    /// <summary>Solves a plan that was made for the retouched picture, and adds its changes to these.</summary>
    /// <param name="plan">The further changes.</param>
    /// <param name="original">The picture without any.</param>
    /// <param name="usesUp">Whether these are not needed afterwards. A square then goes with its last reader.</param>
    /// <param name="job">Where to run.</param>
    public Retouching Then(IPlan plan, IImageSource original, bool usesUp, Job job)
    {
        var next = new Retouching(frame);
        squares.CopyTo(next.squares, 0);
        IEnumerable<int> SeenBy(Region tile) =>
            usesUp && plan.SeenBy(tile) is { } seen ? SquaresUnder(seen).Select(square => square.Index) : [];
        var readers = plan.Tiles.SelectMany(SeenBy).CountBy(index => index).ToDictionary();
        TilePipeline.Run(plan.Tiles, plan.Solve, Store, job);
        return next;

        void Store(Region tile, Raster pixels)
        {
            foreach (int index in SeenBy(tile))
                if (--readers[index] == 0)
                    squares[index] = null;
            foreach ((int index, Region place) in SquaresUnder(tile))
            {
                ref ushort[]? square = ref next.squares[index];
                if (square is null)
                {
                    square = new ushort[place.Area * (pixels.Channels + (pixels.HasAlpha ? 1 : 0))];
                    if (tile.Intersect(place) != place)
                        Copy(square, place, original.Read(place), place, isStoring: true);
                }
                else if (square == squares[index])
                    square = [.. square];
                Copy(square, place, pixels, tile, isStoring: true);
            }
        }
    }

    /// <summary>Copies the pixels that a square and a raster share, given where each of them lies.</summary>
    [MethodImpl(Compile.Hot)]
    private static void Copy(ushort[] square, Region place, Raster pixels, Region region, bool isStoring)
    {
        Region shared = place.Intersect(region),
            inSquare = shared.Within(place),
            inRaster = shared.Within(region);
        for (int plane = 0; plane < square.Length / place.Area; plane++)
        {
            Span<float> all = plane < pixels.Channels ? pixels.Plane(plane) : pixels.Alpha;
            for (int y = 0; y < shared.Height; y++)
            {
                Span<ushort> samples =
                    square.AsSpan((plane * place.Height + inSquare.Y + y) * place.Width + inSquare.X, shared.Width);
                Span<float> values = all.Slice((inRaster.Y + y) * region.Width + inRaster.X, shared.Width);
                if (isStoring)
                    for (int x = 0; x < values.Length; x++)
                        samples[x] = (ushort)(int)(Math.Clamp(values[x], 0, 1) * ushort.MaxValue + 0.5f);
                else
                    for (int x = 0; x < values.Length; x++)
                        values[x] = samples[x] / (float)ushort.MaxValue;
            }
        }
    }

    private IEnumerable<(int Index, Region Place)> SquaresUnder(Region region)
    {
        for (int row = region.Y / Side; row * Side < region.Bottom; row++)
            for (int column = region.X / Side; column * Side < region.Right; column++)
                yield return (row * columns + column, new Region(column * Side, row * Side, Side, Side).Intersect(frame));
    }

    private sealed class View(Retouching changes, IImageSource original) : IImageSource
    {
        private readonly Raster specimen = original.Read(new(0, 0, 1, 1));

        public int Width => original.Width;

        public int Height => original.Height;

        public Raster Read(Region region)
        {
            region.ThrowIfOutside(this);
            bool isCovered = changes.SquaresUnder(region).All(square => changes.squares[square.Index] is not null);
            Raster pixels = isCovered ? specimen.Blank(region) : original.Read(region);
            foreach ((int index, Region place) in changes.SquaresUnder(region))
                if (changes.squares[index] is { } square)
                    Copy(square, place, pixels, region, isStoring: false);
            return pixels;
        }
    }
}
