using PatchRestore.Dust;
using PatchRestore.Dust.Decision;

namespace PatchRestore.Tests;

[TestClass]
public sealed class SurroundingsTests
{
    private static readonly Raster Grey = Pictures.Flat(128, 96, 0.5f);

    private static Surroundings OfLine(Raster background, float level)
    {
        (int X, int Y)[] cells = [.. Enumerable.Range(30, 60).Select(x => (x, 40))];
        Raster marked = background.Marked(background.Marks((x, y) => cells.Contains((x, y))), level);
        return Surroundings.Of(new(MarkKind.BrightDust, odds: 0, scale: 1, cells), new(marked, Gain: 1, Scale: 1), new(1));
    }

    [TestMethod]
    public void ALineAlongAnEdgeLiesOnUnevenGroundAndOneAcrossItDoesNot()
    {
        Assert.AreEqual(0.4, OfLine(Grey.Marked(Grey.Marks((_, y) => y > 40), 0.1f), 0.95f).Unevenness, 0.01);
        Assert.AreEqual(0, OfLine(Grey.Marked(Grey.Marks((x, _) => x > 60), 0.1f), 0.95f).Unevenness, 0.01);
    }

    [TestMethod]
    [DataRow(0.9f)]
    [DataRow(0.2f)]
    public void ContrastIsTakenAgainstTheGround(float level) => Assert.AreEqual(level - 0.5, OfLine(Grey, level).Contrast, 0.01);
}
