using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>Connected pixels that may be a speck, a hair, a sensor spot or a stretch of a crack.</summary>
internal sealed class Candidate(MarkKind kind, float odds, double scale, (int X, int Y)[] cells)
{
    /// <summary>Log odds that the detail of a clean photo seldom reaches, and those below which a mark is doubtful.</summary>
    private const float Plain = 2,
        Doubtful = 1,
        Faint = -0.7f;

    /// <summary>As a share of white. The pits in a wall are fainter.</summary>
    private const float PlainContrast = 0.16f;

    /// <summary>From a cell's number to that of the one below. It is longer than any row, and spreads the hashes.</summary>
    private const long Row = 3_000_000_019;

    private HashSet<long>? members; // Only long marks are asked what they touch.

    public MarkKind Kind => kind;

    public bool IsDust => kind is MarkKind.BrightDust or MarkKind.DarkDust;

    public bool IsBrightDust => kind == MarkKind.BrightDust;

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
    public double Scale => scale;

    /// <summary>About the diameter of the largest disc that fits into it, in pixels of the photo.</summary>
    public int Width { get; } = (int)(scale * Thickness(Numbered(cells)));

    /// <summary>Whether it is a line and not a speck.</summary>
    public bool IsLong => cells.Length * scale * scale / Width >= Math.Max(10, 3 * Width);

    /// <summary>The pixel of the photo in the middle of each cell.</summary>
    public IEnumerable<(int X, int Y)> AllPlaces => Places(cells.Length);

    /// <summary>Some pixels of the photo that are spread evenly over it.</summary>
    public IEnumerable<(int X, int Y)> Places(int count) =>
        Enumerable
            .Range(0, count)
            .Select(index => cells[(2L * index + 1) * cells.Length / (2 * count)])
            .Select(cell => ((int)((cell.X + 0.5) * scale), (int)((cell.Y + 0.5) * scale)));

    /// <summary>The same cells, in a photo that was reduced by another amount.</summary>
    public Candidate At(double otherScale) => new(kind, Odds, otherScale, cells);

    /// <summary>Whether a pixel of the photo lies in it or right beside it.</summary>
    public bool Touches(int x, int y)
    {
        members ??= Numbered(cells);
        long cell = (int)(y / scale) * Row + (int)(x / scale);
        return Enumerable.Range(0, 9).Any(at => members.Contains(cell + (at / 3 - 1) * Row + at % 3 - 1));
    }

    /// <summary>The square in which it starts, in a grid of a given side.</summary>
    public (int X, int Y) Block(int side) => ((int)(cells[0].X * scale / side), (int)(cells[0].Y * scale / side));

    /// <summary>That square and the eight around it.</summary>
    public IEnumerable<(int X, int Y)> BlocksAround(int side)
    {
        (int x, int y) = Block(side);
        return Enumerable.Range(0, 9).Select(at => (x + at % 3 - 1, y + at / 3 - 1));
    }

    public void AddTo(Mask mask)
    {
        foreach ((int x, int y) in cells)
            mask.Mark(ScanView.PixelsOf(new(x, y, 1, 1), scale).Intersect(mask.Frame), (_, _) => true);
    }

    /// <summary>Peels layer after layer. Each counts twice, unless it is the last and holds no 2x2 block.</summary>
    [MethodImpl(Compile.Hot)]
    private static int Thickness(HashSet<long> left)
    {
        int thickness = 0;
        while (left.Count > 0)
        {
            (HashSet<long> inner, bool hasBlock) = ([], false);
            foreach (long cell in left)
            {
                if (!left.Contains(cell + 1) || !left.Contains(cell + Row))
                    continue;
                hasBlock = hasBlock || left.Contains(cell + Row + 1);
                if (left.Contains(cell - 1) && left.Contains(cell - Row))
                    inner.Add(cell);
            }
            (thickness, left) = (thickness + (hasBlock ? 2 : 1), inner);
        }
        return thickness;
    }

    /// <summary>The cells as single numbers, which are cheaper to hash than pairs.</summary>
    private static HashSet<long> Numbered((int X, int Y)[] cells) => [.. Array.ConvertAll(cells, cell => cell.Y * Row + cell.X)];
}
