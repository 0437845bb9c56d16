using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust;

/// <summary>Connected cells above a network's outline, each with its log odds. A cell is `Scale` pixels wide.</summary>
internal sealed record Blob(MarkKind Kind, double Scale, (int X, int Y)[] Cells, float[] Odds)
{
    public float Peak { get; } = Odds.Max();

    /// <summary>The rim of a true mark is in doubt, and the peak of a long edge is chance, so its odds lie between.</summary>
    public Candidate AsCandidate() => new(Kind, Odds.Order().ElementAt(Odds.Length * 4 / 5), Scale, Cells);

    /// <summary>
    /// A crack can run into a pair of spectacles, so a long one is cut at a grid of blocks, and where a doubtful spur leaves it.
    /// </summary>
    public IEnumerable<Blob> Pieces(int block)
    {
        Region window = Components.Bounds(Cells);
        if (Kind != MarkKind.Crack || Math.Max(window.Width, window.Height) < 1.5 * block)
            return [this];
        (int X, int Y)[] local = [.. Cells.Select(cell => (cell.X - window.X, cell.Y - window.Y))];
        var odds = new Matrix(window.Height, window.Width);
        foreach (((int x, int y), float own) in local.Zip(Odds))
            odds[y, x] = own;
        Matrix nearby = LocalRange.Greatest(odds, (2, 2));
        byte[] labels = new byte[window.Area];
        foreach ((int x, int y) in local)
            labels[y * window.Width + x] = (byte)(nearby[y, x] > 0 ? 1 + x / block % 2 + 2 * (y / block % 2) : byte.MaxValue);
        return Components.Of(labels, window.Width).Select(piece => new Blob(
            Kind,
            Scale,
            [.. piece.Cells.Select(cell => (window.X + cell.X, window.Y + cell.Y))],
            [.. piece.Cells.Select(cell => odds[cell.Y, cell.X])]
        ));
    }
}
