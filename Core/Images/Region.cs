namespace PatchRestore;

/// <summary>A rectangle of pixels.</summary>
/// <param name="X">The first column.</param>
/// <param name="Y">The first row.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Height">The number of rows.</param>
public readonly record struct Region(int X, int Y, int Width, int Height)
{
    internal int Right => X + Width;

    internal int Bottom => Y + Height;

    internal bool IsEmpty => Width <= 0 || Height <= 0;

    internal long Area => (long)Width * Height;

    internal static Region Of(IImageSource image) => new(0, 0, image.Width, image.Height);

    internal static Region Between(int left, int top, int right, int bottom) =>
        new(left, top, Math.Max(0, right - left), Math.Max(0, bottom - top));

    internal Region Grow(int margin) => new(X - margin, Y - margin, Width + 2 * margin, Height + 2 * margin);

    internal Region Intersect(Region other) =>
        Between(Math.Max(X, other.X), Math.Max(Y, other.Y), Math.Min(Right, other.Right), Math.Min(Bottom, other.Bottom));

    internal bool Overlaps(Region other) => !Intersect(other).IsEmpty;

    internal Region Union(Region other) =>
        Between(Math.Min(X, other.X), Math.Min(Y, other.Y), Math.Max(Right, other.Right), Math.Max(Bottom, other.Bottom));

    /// <summary>A region of a given size with the same middle.</summary>
    internal Region Centre(int width, int height) => new(X + (Width - width) / 2, Y + (Height - height) / 2, width, height);

    /// <summary>The same pixels, counted from another region's corner.</summary>
    internal Region Within(Region outer) => this with { X = X - outer.X, Y = Y - outer.Y };

    /// <summary>Cuts the region into nearly equal parts, row by row.</summary>
    internal Region[] Split(int columns, int rows)
    {
        var parts = new Region[columns * rows];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                parts[row * columns + column] = Between(
                    X + Width * column / columns,
                    Y + Height * row / rows,
                    X + Width * (column + 1) / columns,
                    Y + Height * (row + 1) / rows
                );
            }
        }
        return parts;
    }

    /// <summary>Cuts the region into the fewest nearly equal parts that are no longer than a side.</summary>
    internal Region[] Split(int side) => Split((Width + side - 1) / side, (Height + side - 1) / side);

    internal void ThrowIfOutside(IImageSource image)
    {
        if (IsEmpty || Intersect(Of(image)) != this)
            throw new ArgumentException($"{this} is not a part of the {image.Width}x{image.Height} image.");
    }
}
