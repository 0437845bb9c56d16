using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust;

/// <summary>Connected cells above the outline, each with its log odds.</summary>
internal sealed record Blob(MarkKind Kind, ScanView View, (int X, int Y)[] Cells, float[] Odds)
{
    /// <summary>The side of the blocks at which a long mark is cut, in cells.</summary>
    private const int Block = 32;

    /// <summary>
    /// Itself, or if it is long its pieces. A crack can run into a pair of spectacles, so each stretch is judged apart, and so is
    /// each doubtful spur.
    /// </summary>
    public IEnumerable<Candidate> Candidates()
    {
        Region window = Components.Bounds(Cells).Grow(1);
        Matrix depths = Distances.To(Components.Shape(Cells, window), 0);
        (int X, int Y)[] local = [.. Cells.Select(cell => (cell.X - window.X, cell.Y - window.Y))];
        OddsSummary whole = Summary(Odds);
        if (Kind == MarkKind.SensorSpot || Math.Max(window.Width, window.Height) < 1.5 * Block)
            return [new(Kind, View, Cells, Thickness(local, depths), whole, whole)];

        Matrix odds = depths.Blank();
        foreach (((int x, int y), float own) in local.Zip(Odds))
            odds[y, x] = own;
        Matrix nearby = LocalRange.Greatest(odds, (2, 2));
        byte[] labels = new byte[window.Area];
        foreach ((int x, int y) in local)
            labels[y * window.Width + x] = (byte)(nearby[y, x] > 1 ? 1 + x / Block % 2 + 2 * (y / Block % 2) : byte.MaxValue);
        return Components.Of(labels, window.Width).Select(piece => new Candidate(
            Kind,
            View,
            [.. piece.Cells.Select(cell => (window.X + cell.X, window.Y + cell.Y))],
            Thickness(piece.Cells, depths),
            Summary([.. piece.Cells.Select(cell => odds[cell.Y, cell.X])]),
            whole
        ));
    }

    private static OddsSummary Summary(float[] odds) => new(odds.Length, odds.Average(), odds.Max());

    /// <summary>The largest disc has its middle on a cell, or between four.</summary>
    private static int Thickness(IEnumerable<(int X, int Y)> cells, Matrix depths) =>
        (int)cells.Max(cell =>
        {
            (int x, int y) = cell;
            float between = Math.Min(Math.Min(depths[y, x], depths[y, x + 1]), Math.Min(depths[y + 1, x], depths[y + 1, x + 1]));
            return Math.Max(2 * depths[y, x] - 1, 2 * between);
        });
}
