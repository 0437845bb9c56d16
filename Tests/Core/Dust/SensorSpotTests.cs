using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class SensorSpotTests
{
    private static readonly (int X, int Y)[] Places = [(40, 40), (110, 130), (170, 60), (230, 150), (280, 45)];

    [TestMethod]
    [DataRow(DustKind.Auto)]
    [DataRow(DustKind.Dark)]
    public void SoftSpotsInASkyAreDividedOut(DustKind kind)
    {
        Raster sky = Pictures.Draw(320, 200, 3, (_, y, channel) => 0.4f + 0.15f * channel + y / 1500f).Noisy(1.5),
            spotted = sky.Veiled(0, (x, y) =>
                Places.Sum(at => 0.14 / (1 + Math.Exp((double.Hypot(x - at.X, y - at.Y) - 6) / 1.3)))),
            result = Restorer.RemoveDust(spotted, new() { Kind = kind }).ToRaster();

        // A fill would bring other grain, and so leave more than this.
        Expect.AtMost(0.1, Left(sky.Discs(6, Places), sky, spotted, result));
        Expect.Same(spotted.Marked(sky.Discs(22, Places), 0), result.Marked(sky.Discs(22, Places), 0));
        Assert.AreEqual($"Mended {Places.Length} marks.", Notices(spotted, new() { Kind = kind }));
    }
}
