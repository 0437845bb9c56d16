namespace PatchRestore.Tests;

[TestClass]
public sealed class NightSkyTests
{
    private static readonly (int X, int Y)[] Points =
    [
        .. Enumerable.Range(0, 24).Select(index => (12 + 10 * index, 10 + index * 37 % 100)),
    ];

    private static Raster Landscape(float sky, float land) =>
        Pictures.Draw(256, 192, 3, (_, y, _) => y < 130 ? sky : land).Noisy(3);

    [TestMethod]
    [DataRow(0.1f, 0.1f)]
    [DataRow(0.4f, 0.05f)]
    public void StarsStayUnlessBrightDustIsAskedFor(float sky, float land)
    {
        Raster night = Landscape(sky, land);
        Mask stars = night.Discs(1.5, Points);
        Raster starry = night.Marked(stars, 0.95f);
        Assert.AreEqual(0, Restorer.FindDust(starry).Count);
        Expect.AtLeast(0.9, Restorer.FindDust(starry, new() { Kind = DustKind.Bright }).Covers(stars));
    }

    [TestMethod]
    public void SpecksThatAlsoLieInTheShadowsAreDust()
    {
        Raster day = Landscape(0.4f, 0.05f);
        Mask specks = day.Discs(1.5, [.. Points.Select(point => (point.X, point.Y * 5 / 3))]);
        DustyScans.AssertFinds(specks, Restorer.FindDust(day.Marked(specks, 0.95f)));
    }
}
