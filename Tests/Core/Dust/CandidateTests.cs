using PatchRestore.Dust;

namespace PatchRestore.Tests;

[TestClass]
public class CandidateTests
{
    [TestMethod]
    [DataRow(1, 30, 1)]
    [DataRow(30, 2, 2)]
    [DataRow(5, 30, 5)]
    [DataRow(6, 6, 6)]
    public void ABarIsAsWideAsItsShorterSide(int columns, int rows, int width) =>
        Assert.AreEqual(width, Bar(columns, rows, _ => 3).Single().Width);

    [TestMethod]
    public void ALongMarkIsCutIntoStretchesAndItsDoubtfulEndStandsApart()
    {
        Candidate[] pieces = Bar(100, 2, x => x < 70 ? 3 : -1);
        Assert.HasCount(4, pieces);
        Assert.AreEqual(200, pieces.SelectMany(piece => piece.Cells).Distinct().Count());
        Assert.IsTrue(pieces.All(piece => piece.Whole.Count == 200));
        Assert.AreEqual(Region.Between(72, 0, 100, 2), pieces.Single(piece => piece.Own.Peak < 0).Bounds);
    }

    [TestMethod]
    public void AReducedViewTakesEachPixelByItsShare()
    {
        Raster ramp = Pictures.Draw(10, 5, 1, (x, _, _) => x / 10f);
        var view = new ScanView(ramp, Gain: 1, Scale: 2.5);
        float[] cells = [.. view.Read(view.Frame, null, default)[0].Row(1)];
        Assert.HasCount(4, cells);
        Expect.AtMost(1e-6, cells.Zip([0.08, 0.32, 0.58, 0.82], (cell, mean) => Math.Abs(cell - mean)).Max());
    }

    private static Candidate[] Bar(int columns, int rows, Func<int, float> odds)
    {
        (int X, int Y)[] cells = [.. Enumerable.Range(0, columns * rows).Select(at => (at % columns, at / columns))];
        ScanView view = new(Pictures.Flat(columns, rows, 0), 1, 1);
        return [.. new Blob(MarkKind.Crack, view, cells, [.. cells.Select(cell => odds(cell.X))]).Candidates()];
    }
}
