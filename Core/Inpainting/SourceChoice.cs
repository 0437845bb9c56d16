using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting;

/// <summary>What the user lets the holes of a mask be filled from.</summary>
internal sealed class SourceChoice(Mask holes, InpaintOptions options)
{
    /// <summary>A source must hold a square of this side, or nearly every patch would be a copy of the same few.</summary>
    public const int LeastSide = 12;

    /// <summary>Pixels this near to a hole are seen though they are no source, since the fill must join them.</summary>
    public const int Context = 40;

    private const int Block = 64;

    private readonly Lazy<List<Region>> markedBlocks = new(() => options.Source!.Except(holes).Parts(Block));

    public bool IsRestricted =>
        options is not { Source: null, SourcePoint: null, TakeFrom: SourceDirection.AllAround, SourceDistance: null };

    /// <summary>Whether the user has said which texture belongs in the hole, however rough its rim is.</summary>
    public bool IsPointedAt =>
        options is not
        {
            Source: null,
            SourcePoint: null,
            TakeFrom: SourceDirection.AllAround or SourceDirection.Sides or SourceDirection.AboveAndBelow,
        };

    public static RestoreException TooSmall(string remedy) =>
        new(
            $"The source is too small: it holds no square of {LeastSide} by {LeastSide} pixels outside the part to fill. {remedy}"
        );

    public static void Check(Mask source, Mask holes)
    {
        Mask usable = source.Except(holes);
        if (usable.Count == 0)
            throw new RestoreException("The source is empty: it marks nothing outside the part to fill.");
        if (!usable.Parts(Block).Any(block => HoldsSquare(usable.Read(block.Grow(LeastSide)))))
            throw TooSmall("Mark more of what to take from.");
    }

    public static bool HoldsSquare(Matrix marks) => marks.HoldsSquare(new(0, 0, marks.Columns, marks.Rows), LeastSide);

    /// <summary>The parts of the photo that hold a wide hole's source, which would by default lie within a margin.</summary>
    public Region[] Places(Region hole, int margin)
    {
        Region around = options.SourcePoint is (int x, int y) ? new(x, y, 1, 1) : hole;
        margin *= options.TakeFrom == SourceDirection.AllAround ? 1 : 2;
        int reach = Math.Min(options.SourceDistance ?? margin, holes.Width + holes.Height);
        Region near = Band(hole).Intersect(around.Grow(reach));
        if (options is not { Source: { } source, SourcePoint: null, SourceDistance: null })
            return [near];
        if (!near.IsEmpty && Copyable(near) is var marks && marks.Mean() * near.Area >= hole.Area && HoldsSquare(marks))
            return [near];

        // A marked source may lie far away. Its nearest blocks are taken, until they hold as much as the margin would.
        List<Region> places = [];
        double wanted = near.Area;
        foreach (Region block in markedBlocks.Value.OrderBy(block => block.Union(hole).Width + block.Union(hole).Height))
        {
            Region place = block.Grow(LeastSide).Intersect(Band(hole));
            if (place.IsEmpty || !HoldsSquare(Copyable(place)))
                continue;
            places.Add(place);
            if ((wanted -= source.Read(block).Mean() * block.Area) <= 0)
                break;
        }
        return [.. places];
    }

    /// <summary>1 at the pixels of one of the <see cref="Places"/> that may be copied.</summary>
    public Matrix Copyable(Region place)
    {
        float reach = options is { SourcePoint: null, SourceDistance: { } chosen } ? chosen : float.MaxValue;
        Matrix marks = holes.Read(place),
            copyable = reach < float.MaxValue ? Distances.To(marks) : marks.Blank();
        for (int y = 0; y < place.Height; y++)
            for (int x = 0; x < place.Width; x++)
                copyable[y, x] =
                    marks[y, x] == 0 && copyable[y, x] <= reach && options.Source?[place.X + x, place.Y + y] != false ? 1 : 0;
        return copyable;
    }

    /// <summary>The part of the photo that lies in the chosen direction from a hole.</summary>
    private Region Band(Region hole)
    {
        (int middleX, int middleY) = (hole.X + hole.Width / 2, hole.Y + hole.Height / 2);
        return options.TakeFrom switch
        {
            SourceDirection.Sides => Region.Between(0, hole.Y, holes.Width, hole.Bottom),
            SourceDirection.Left => Region.Between(0, hole.Y, middleX, hole.Bottom),
            SourceDirection.Right => Region.Between(middleX, hole.Y, holes.Width, hole.Bottom),
            SourceDirection.AboveAndBelow => Region.Between(hole.X, 0, hole.Right, holes.Height),
            SourceDirection.Above => Region.Between(hole.X, 0, hole.Right, middleY),
            SourceDirection.Below => Region.Between(hole.X, middleY, hole.Right, holes.Height),
            _ => holes.Frame,
        };
    }
}
