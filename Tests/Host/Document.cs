namespace PatchRestore.TestHost;

/// <summary>One layer of straight-alpha BGRA pixels, and a selection.</summary>
public sealed class Document(int width, int height)
{
    public int Width => width;

    public int Height => height;

    public byte[] Pixels { get; } = new byte[4 * width * height];

    /// <summary>0 to 255 for each pixel. Null when nothing is selected.</summary>
    public byte[]? Coverage { get; private set; }

    /// <summary>The smallest rectangle around the selection, as left, top, right and bottom.</summary>
    public (int Left, int Top, int Right, int Bottom) Bounds { get; private set; } = (0, 0, width, height);

    public Span<byte> this[int x, int y] => Pixels.AsSpan(4 * (y * width + x), 4);

    public Document Select(Func<int, int, byte> coverage)
    {
        Coverage = new byte[width * height];
        (int left, int top, int right, int bottom) = (width, height, 0, 0);
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                if ((Coverage[y * width + x] = coverage(x, y)) > 0)
                    (left, top, right, bottom) = (
                        Math.Min(left, x),
                        Math.Min(top, y),
                        Math.Max(right, x + 1),
                        Math.Max(bottom, y + 1)
                    );
        Bounds = (left, top, right, bottom);
        return this;
    }

    public Document Select(Func<int, int, bool> isSelected) => Select((x, y) => isSelected(x, y) ? byte.MaxValue : byte.MinValue);

    /// <summary>The pixels, without the selection.</summary>
    public Document Clone()
    {
        var copy = new Document(width, height);
        Pixels.CopyTo(copy.Pixels, 0);
        return copy;
    }
}
