namespace PatchRestore.Dust;

/// <summary>Connected pixels that may be a speck, a hair or a scratch.</summary>
internal sealed class Candidate(bool isBright, float odds, int scale, (int X, int Y)[] cells)
{
    /// <summary>Log odds that the detail of a clean photo seldom reaches, and those below which a mark is doubtful.</summary>
    private const float Plain = 2,
        Doubtful = 1,
        Faint = -0.7f;

    /// <summary>As a share of white. The pits in a wall are fainter.</summary>
    private const float PlainContrast = 0.16f;

    private HashSet<(int X, int Y)>? members; // Only long marks are asked what they touch.

    public bool IsBright => isBright;

    /// <summary>The log odds that it is damage.</summary>
    public float Odds { get; set; } = odds;

    /// <summary>Against its surroundings, as a share of white. It is not measured for a doubtful one.</summary>
    public float Contrast { get; set; }

    public bool IsPlain => Odds > Plain && Contrast > PlainContrast;

    public bool IsDoubtful => Odds < Doubtful;

    /// <summary>Whether it barely rises above the outline, as the crumbs round any large mark do.</summary>
    public bool IsFaint => Odds < Faint;

    /// <summary>Its pixels in the photo as it was reduced.</summary>
    public IReadOnlyList<(int X, int Y)> Cells => cells;

    /// <summary>By how much the photo was reduced when it was found.</summary>
    public int Scale => scale;

    /// <summary>About the diameter of the largest disc that fits into it, in pixels of the photo.</summary>
    public int Width { get; } = scale * Thickness([.. cells]);

    /// <summary>Whether it is a line and not a speck.</summary>
    public bool IsLong => cells.Length * scale * scale / Width >= Math.Max(10, 3 * Width);

    /// <summary>Some pixels of the photo that are spread evenly over it.</summary>
    public IEnumerable<(int X, int Y)> Places(int count) =>
        Enumerable
            .Range(0, count)
            .Select(index => cells[(2 * index + 1) * cells.Length / (2 * count)])
            .Select(cell => (cell.X * scale + scale / 2, cell.Y * scale + scale / 2));

    /// <summary>Whether a pixel of the photo lies in it or right beside it.</summary>
    public bool Touches(int x, int y)
    {
        members ??= [.. cells];
        return Enumerable.Range(0, 9).Any(at => members.Contains((x / scale + at % 3 - 1, y / scale + at / 3 - 1)));
    }

    /// <summary>The square in which it starts, in a grid of a given side.</summary>
    public (int X, int Y) Block(int side) => (cells[0].X * scale / side, cells[0].Y * scale / side);

    public void AddTo(Mask mask)
    {
        foreach ((int x, int y) in cells)
            mask.Mark(new Region(x * scale, y * scale, scale, scale), (_, _) => true);
    }

    /// <summary>Peels layer after layer. Each counts twice, unless it is the last and holds no 2x2 block.</summary>
    private static int Thickness(HashSet<(int X, int Y)> left)
    {
        int thickness = 0;
        while (left.Count > 0)
        {
            thickness += left.Any(cell => Has(cell, 1, 0) && Has(cell, 0, 1) && Has(cell, 1, 1)) ? 2 : 1;
            left = [.. left.Where(cell => Has(cell, 1, 0) && Has(cell, -1, 0) && Has(cell, 0, 1) && Has(cell, 0, -1))];
        }
        return thickness;

        bool Has((int X, int Y) cell, int right, int down) => left.Contains((cell.X + right, cell.Y + down));
    }
}
