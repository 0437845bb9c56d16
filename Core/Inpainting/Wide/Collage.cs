using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// A photo as a hole with a chosen source sees it. The hole stays in place, and the source is moved up to it by leaving out the
/// rows and columns between them. What is neither source nor near the hole is veiled by a smooth continuation of the rest.
/// </summary>
internal sealed class Collage : IImageSource
{
    /// <summary>The side of the squares in which the veil has one colour.</summary>
    private const int Cell = 4;

    private readonly IImageSource photo;
    private readonly (Region From, Region To)[] pieces;
    private readonly Matrix hidden;
    private readonly Matrix[] veil = [];

    [MethodImpl(Compile.Hot)]
    public Collage(IImageSource photo, WideHole hole, SourceChoice source, Job job)
    {
        Region near = hole.Part.Grow(SourceChoice.Context).Intersect(hole.Marks.Frame);
        Region[] places = [near, .. hole.Places.Where(place => !place.IsEmpty)];
        Func<int, int> column = Closing(places.Select(place => (place.X, place.Width)), near.X),
            row = Closing(places.Select(place => (place.Y, place.Height)), near.Y);
        pieces = [.. places.Select(place => (place, place with { X = column(place.X), Y = row(place.Y) }))];
        (this.photo, Window) = (photo, pieces.Aggregate(near, (all, piece) => all.Union(piece.To)));
        Marks = new Mask(Width, Height);
        Marks.Mark(near, (x, y) => hole.Marks[x, y]);
        (Sources, hidden) = (new Matrix(Window.Height, Window.Width), new Matrix(Window.Height, Window.Width));
        foreach ((Region from, Region to) in pieces.Skip(1))
            Sources.Paste(source.Copyable(from), to.Y - Window.Y, to.X - Window.X);
        Matrix distances = Distances.To(Marks.Read(near), 1, job.Cancellation);
        hidden.All.Fill(1);
        hidden.Paste(distances.Map(distance => distance > SourceChoice.Context ? 1 : 0), near.Y - Window.Y, near.X - Window.X);
        for (int at = 0; at < hidden.All.Length; at++)
            hidden.All[at] *= 1 - Sources.All[at];
        veil = Veil(job);
    }

    public int Width => photo.Width;

    public int Height => photo.Height;

    /// <summary>The only part that may be read.</summary>
    public Region Window { get; }

    /// <summary>The hole, and any others near it.</summary>
    public Mask Marks { get; }

    /// <summary>1 at the pixels of the window that may be copied.</summary>
    public Matrix Sources { get; }

    [MethodImpl(Compile.Hot)]
    public Raster Read(Region region)
    {
        Raster pixels = photo.Read(new Region(0, 0, 1, 1)).Blank(region);
        foreach ((Region from, Region to) in pieces)
            if (to.Intersect(region) is { IsEmpty: false } part)
                pixels.Paste(region, photo.Read(part with { X = part.X + from.X - to.X, Y = part.Y + from.Y - to.Y }), part);
        Region inner = region.Within(Window);
        for (int y = inner.Y, at = 0; y < inner.Bottom; y++)
        {
            for (int x = inner.X; x < inner.Right; x++, at++)
            {
                for (int channel = 0; channel < veil.Length && hidden[y, x] != 0; channel++)
                    pixels.Plane(channel)[at] = veil[channel][y / Cell, x / Cell];
                if (pixels.HasAlpha && hidden[y, x] != 0)
                    pixels.Alpha[at] = 1;
            }
        }
        return pixels;
    }

    /// <summary>Where a row or column goes when the gaps between some runs shrink to one pixel, which parts them.</summary>
    private static Func<int, int> Closing(IEnumerable<(int First, int Length)> runs, int unmoved)
    {
        int[] kept = [.. runs.SelectMany(run => Enumerable.Range(run.First, run.Length + 1)).Distinct().Order()];
        return at => unmoved + Array.BinarySearch(kept, at) - Array.BinarySearch(kept, unmoved);
    }

    [MethodImpl(Compile.Hot)]
    private Matrix[] Veil(Job job)
    {
        var counts = new Matrix(Window.Height / Cell + 1, Window.Width / Cell + 1);
        Matrix[] means = [.. Enumerable.Range(0, photo.Read(new Region(0, 0, 1, 1)).Channels).Select(_ => counts.Blank())];
        foreach (Region block in Window.Split(256))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            (var canvas, Region inner) = (new Canvas(this, block, block, Marks), block.Within(Window));
            for (int y = inner.Y; y < inner.Bottom; y++)
            {
                for (int x = inner.X; x < inner.Right; x++)
                {
                    if (hidden[y, x] != 0 || canvas.Known[y - inner.Y, x - inner.X] == 0)
                        continue;
                    float count = ++counts[y / Cell, x / Cell];
                    for (int channel = 0; channel < means.Length; channel++)
                    {
                        ref float mean = ref means[channel][y / Cell, x / Cell];
                        mean += (canvas.Colours[channel][y - inner.Y, x - inner.X] - mean) / count;
                    }
                }
            }
        }
        SmoothFill.Apply(means, counts, job);
        return means;
    }
}
