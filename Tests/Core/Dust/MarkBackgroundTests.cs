using PatchRestore.Dust;
using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class MarkBackgroundTests
{
    private static readonly Raster Scan = Clean();

    private static float Evidence(Raster background, int length)
    {
        (int X, int Y)[] cells = [.. Enumerable.Range(30, length).Select(x => (x, 40))];
        Raster marked = background.Marked(background.Marks((x, y) => cells.Contains((x, y))), 0.95f);
        return MarkBackground.Evidence(new Candidate(MarkKind.BrightDust, odds: 0, scale: 1, cells), marked);
    }

    [TestMethod]
    public void ALineAlongAnEdgeBelongsToThePictureAndOneAcrossItDoesNot()
    {
        Expect.AtMost(-1, Evidence(Scan.Marked(Scan.Marks((_, y) => y > 40), 0.1f), length: 60));
        Expect.AtLeast(0.3, Evidence(Scan.Marked(Scan.Marks((x, _) => x > 60), 0.1f), length: 60));
    }

    [TestMethod]
    public void ASpeckIsTooShortToTell() => Assert.AreEqual(0, Evidence(Scan, length: 4));
}
