using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting;

/// <summary>What the user lets the holes of a mask be filled from.</summary>
internal sealed class SourceChoice(Mask holes, InpaintOptions options)
{
    /// <summary>A source must hold a square of this side, or nearly every patch would be a copy of the same few.</summary>
    public const int LeastSide = 12;

    /// <summary>Pixels this near to a hole are seen though they are no source, since the fill must join them.</summary>
    private const int Context = 40;

    private const int LongestBlock = 512;

    public bool IsRestricted => options is not { Source: null, TakeFrom: SourceDirection.AllAround, SourceDistance: null };

    public static RestoreException TooSmall(string remedy) =>
        new(
            $"The source is too small: it holds no square of {LeastSide} by {LeastSide} pixels outside the part to fill. {remedy}"
        );

    public static void Check(Mask source, Mask holes)
    {
        Mask usable = source.Except(holes);
        if (usable.Count == 0)
            throw new RestoreException("The source is empty: it marks nothing outside the part to fill.");
        if (!usable.Parts(LongestBlock).Any(part => HoldsSquare(usable.Read(part.Grow(LeastSide)))))
            throw TooSmall("Mark more of what to take from.");
    }

    public static bool HoldsSquare(Matrix marks) => marks.HoldsSquare(new(0, 0, marks.Columns, marks.Rows), LeastSide);

    /// <summary>The part of the photo to read for a wide hole, whose sources would by default lie within a margin.</summary>
    public Region Window(Region hole, int margin)
    {
        Region Within(int distance) =>
            Band(hole.Grow(distance), hole).Union(hole.Grow(Math.Min(distance, Context))).Intersect(holes.Frame);
        if (options.SourceDistance is { } chosen)
            return Within(Math.Min(chosen, holes.Width + holes.Height));
        margin *= options.TakeFrom == SourceDirection.AllAround ? 1 : 2;

        // A marked source may lie far away. The window grows until it has all of it, or as much as the hole is large.
        Mask? usable = options.Source?.Except(holes);
        long Count(Region window) =>
            window.Split(LongestBlock).Sum(block => (long)Math.Round(usable.Read(block).Mean() * block.Area));
        while (
            usable is not null && margin < holes.Width + holes.Height && Count(Within(margin)) < Math.Min(usable.Count, hole.Area)
        )
            margin += margin / 2;
        return Within(margin);
    }

    /// <summary>A window of the photo as a part of the mask may see it, and 1 at the pixels of it that may be copied.</summary>
    public (IImageSource View, Matrix? Sources) Restrict(
        IImageSource photo,
        Region part,
        Region window,
        CancellationToken cancellation
    )
    {
        if (!IsRestricted)
            return (photo, null);
        Matrix distances = Distances.To(holes.Read(window), 1, cancellation),
            sources = distances.Blank();
        Region band = Band(window, part);
        for (int y = band.Y; y < band.Bottom; y++)
        {
            for (int x = band.X; x < band.Right; x++)
            {
                float distance = distances[y - window.Y, x - window.X];
                if (distance > 0 && !(distance > options.SourceDistance) && options.Source?[x, y] != false)
                    (sources[y - window.Y, x - window.X], distances[y - window.Y, x - window.X]) = (1, 1);
            }
        }
        Matrix hidden = distances.Map(distance => distance > Context ? 1 : 0);
        return (new VeiledPhoto(photo, window, hidden, holes, cancellation), sources);
    }

    /// <summary>The part of a window that lies in the chosen direction from a hole.</summary>
    private Region Band(Region window, Region hole)
    {
        (int middleX, int middleY) = (hole.X + hole.Width / 2, hole.Y + hole.Height / 2);
        return options.TakeFrom switch
        {
            SourceDirection.Sides => Region.Between(window.X, hole.Y, window.Right, hole.Bottom),
            SourceDirection.Left => Region.Between(window.X, hole.Y, middleX, hole.Bottom),
            SourceDirection.Right => Region.Between(middleX, hole.Y, window.Right, hole.Bottom),
            SourceDirection.AboveAndBelow => Region.Between(hole.X, window.Y, hole.Right, window.Bottom),
            SourceDirection.Above => Region.Between(hole.X, window.Y, hole.Right, middleY),
            SourceDirection.Below => Region.Between(hole.X, middleY, hole.Right, window.Bottom),
            _ => window,
        };
    }
}
