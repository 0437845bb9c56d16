namespace PatchRestore.Networks;

/// <summary>Regions on a grid of square cells that starts at the origin, and goes on to negative places.</summary>
internal static class Grid
{
    /// <summary>The cells that a region touches, counted in cells.</summary>
    public static Region Reduced(this Region region, int side) =>
        Region.Between(Cell(region.X, side), Cell(region.Y, side), -Cell(-region.Right, side), -Cell(-region.Bottom, side));

    /// <summary>The cells that a region touches, counted in pixels.</summary>
    public static Region Aligned(this Region region, int side) => region.Reduced(side).Enlarged(side);

    public static Region Enlarged(this Region cells, int side) =>
        new(cells.X * side, cells.Y * side, cells.Width * side, cells.Height * side);

    public static Region Moved(this Region region, int right, int down) =>
        region with { X = region.X + right, Y = region.Y + down };

    private static int Cell(int place, int side) => (place < 0 ? place - side + 1 : place) / side;
}
