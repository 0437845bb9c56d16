using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>Connected pixels that may be a speck, a hair, a sensor spot or a stretch of a crack.</summary>
internal sealed class Candidate(MarkKind kind, float odds, double scale, (int X, int Y)[] cells)
{
    /// <summary>From a cell's number to that of the one below. It is longer than any row, and spreads the hashes.</summary>
    private const long Row = 3_000_000_019;

    private HashSet<long>? members; // Only long marks are asked what they touch.

    public MarkKind Kind => kind;

    public bool IsDust => kind is MarkKind.BrightDust or MarkKind.DarkDust;

    /// <summary>The log odds that it is damage.</summary>
    public float Odds => odds;

    /// <summary>Its pixels in the photo as it was reduced.</summary>
    public IReadOnlyList<(int X, int Y)> Cells => cells;

    /// <summary>By how much the photo was reduced when it was found.</summary>
    public double Scale => scale;

    /// <summary>About the diameter of the largest disc that fits into it, in cells.</summary>
    public int Thickness { get; } = Peel(Numbered(cells));

    /// <summary>The same in pixels of the photo.</summary>
    public int Width => (int)(scale * Thickness);

    /// <summary>In cells.</summary>
    public float Length => (float)cells.Length / Thickness;

    /// <summary>The pixel of the photo in the middle of each cell.</summary>
    public IEnumerable<(int X, int Y)> AllPlaces => Places(cells.Length);

    /// <summary>Some cells that are spread evenly over it.</summary>
    public IEnumerable<(int X, int Y)> Sample(int count) =>
        Enumerable.Range(0, count).Select(index => cells[(2L * index + 1) * cells.Length / (2 * count)]);

    /// <summary>The pixels of the photo in the middle of those.</summary>
    public IEnumerable<(int X, int Y)> Places(int count) =>
        Sample(count).Select(cell => ((int)((cell.X + 0.5) * scale), (int)((cell.Y + 0.5) * scale)));

    /// <summary>The same mark in a larger photo.</summary>
    public Candidate Enlarged(double times) => times == 1 ? this : new(kind, odds, times * scale, cells);

    /// <summary>Whether a cell lies in it or right beside it.</summary>
    public bool Touches(int x, int y)
    {
        members ??= Numbered(cells);
        return Enumerable.Range(0, 9).Any(at => members.Contains((y + at / 3 - 1) * Row + x + at % 3 - 1));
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
    private static int Peel(HashSet<long> left)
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
