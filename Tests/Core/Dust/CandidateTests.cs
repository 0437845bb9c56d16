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
        Assert.AreEqual(3 * width, Bar(columns, rows, scale: 3).Width);

    [TestMethod]
    public void AMarkTouchesItsNeighboursAndNothingFurther()
    {
        Candidate bar = Bar(4, 2, scale: 1);
        for (int y = 0; y < 6; y++)
            for (int x = 0; x < 8; x++)
                Assert.AreEqual(x <= 4 && y <= 2, bar.Touches(x, y));
    }

    private static Candidate Bar(int columns, int rows, int scale) =>
        new(MarkKind.BrightDust, 0, scale, [.. Enumerable.Range(0, columns * rows).Select(at => (at % columns, at / columns))]);
}
