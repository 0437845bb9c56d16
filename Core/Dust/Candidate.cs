using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust;

/// <summary>Connected pixels that may be a speck, a hair, a sensor spot or a stretch of a crack.</summary>
/// <param name="Kind">What the network takes it for.</param>
/// <param name="View">The size of the photo at which it was found.</param>
/// <param name="Cells">Its pixels in that view.</param>
/// <param name="Width">About the diameter of the largest disc that fits into it, in cells.</param>
/// <param name="Own">What the network makes of it.</param>
/// <param name="Whole">The same for the whole of a long mark, of which it is a piece.</param>
internal sealed record Candidate(
    MarkKind Kind,
    ScanView View,
    (int X, int Y)[] Cells,
    int Width,
    OddsSummary Own,
    OddsSummary Whole
)
{
    /// <summary>In the view.</summary>
    public Region Bounds { get; } = Components.Bounds(Cells);

    public bool IsDust => Kind is MarkKind.BrightDust or MarkKind.DarkDust;

    /// <summary>The pixel of the photo in the middle of each cell.</summary>
    public IEnumerable<(int X, int Y)> Places => Cells.Select(View.Middle);

    /// <summary>1 in its cells, over a window of the view that holds them.</summary>
    public Matrix Shape(Region window) => Components.Shape(Cells, window);

    public void AddTo(Mask mask)
    {
        foreach ((int x, int y) in Cells)
            mask.Mark(View.InPhoto(new Region(x, y, 1, 1)), (_, _) => true);
    }
}
