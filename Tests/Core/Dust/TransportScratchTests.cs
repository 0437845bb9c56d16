using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class TransportScratchTests
{
    private static readonly Raster Scan = Clean(384, 272);

    private static double Ridge(double distance) => Math.Exp(-distance * distance / 2.4);

    private static double Level(int x, int y) => Ridge(y - 60 - 0.004 * x) + Ridge(y - 190 - 0.004 * x);

    private static double Upright(int x, int y) => Ridge(x - 150.5 + 0.025 * y);

    [TestMethod]
    [DataRow(DustKind.Bright, false, 0.2)]
    [DataRow(DustKind.Dark, true, 0.2)]
    [DataRow(DustKind.Bright, true, 0.07)]
    [DataRow(DustKind.Dark, false, 0.9)]
    [DataRow(DustKind.Auto, false, 0.15)]
    public void MostOfTheirDepthGoesAndNothingElseChanges(DustKind kind, bool isVertical, double opacity)
    {
        Func<int, int, double> cover = isVertical ? Upright : Level;
        Raster scratched = Scan.Veiled(kind == DustKind.Dark ? 0.05f : 0.96f, (x, y) => opacity * cover(x, y));
        DustOptions options = new() { Kind = kind, Cache = new() };
        Raster result = Restorer.RemoveDust(scratched, options).ToRaster();
        Mask middle = Scan.Marks((x, y) => cover(x, y) > 0.6),
            found = Restorer.FindDust(scratched, options);
        Expect.AtMost(0.25, Left(middle, Scan, scratched, result));
        Assert.AreEqual(1, middle.Grow(6).Covers(found));
        Expect.Same(scratched.Marked(found, 0), result.Marked(found, 0));
    }

    [TestMethod]
    public void AScratchThatFadesIsCorrectedByAsMuchAsItShows()
    {
        Raster scratched = Scan.Veiled(1, (x, y) => (0.08 + x / 2000.0) * Level(x, y));
        Raster result = Restorer.RemoveDust(scratched, new() { Kind = DustKind.Bright }).ToRaster();
        Expect.AtLeast(scratched.Psnr(Scan) + 14, result.Psnr(Scan));
    }

    [TestMethod]
    public void DustOnAScratchIsFilledAndEachPixelComesOnce()
    {
        Mask dust = Scan.Discs(2, [.. Enumerable.Range(1, 12).Select(index => (29 * index, 40 + index % 4 * 50))]);
        Raster damaged = Scan.Veiled(1, (x, y) => 0.15 * Level(x, y)).Marked(dust, 0.95f);
        Restoration restoration = Restorer.RemoveDust(damaged, new() { Kind = DustKind.Bright });
        List<Region> tiles = [];
        restoration.Stream((tile, _) => tiles.Add(tile));
        Assert.IsTrue(tiles.All(tile => tiles.Count(other => !other.Intersect(tile).IsEmpty) == 1));
        Expect.AtLeast(damaged.Psnr(Scan) + 15, restoration.ToRaster().Psnr(Scan));
    }

    [TestMethod]
    public void OnlyTheAreaIsCorrected()
    {
        Raster scratched = Scan.Veiled(1, (x, y) => 0.15 * Level(x, y)),
            result = Restorer.RemoveDust(scratched, new() { Area = new Region(100, 40, 50, 40) }).ToRaster();
        Mask area = Scan.Marks((x, y) => x is >= 100 and < 150 && y is >= 40 and < 80);
        Expect.AtMost(0.3, Left(area, Scan, scratched, result));
        Expect.Same(scratched.Marked(area, 0), result.Marked(area, 0));
    }

    [TestMethod]
    public void InksAreCorrectedToo()
    {
        Raster scratched = Scan.Veiled(1, (x, y) => 0.15 * Level(x, y));
        static Raster Inks(Raster rgb) => Pictures.Draw(384, 272, 4, (x, y, c) => c < 3 ? 1 - rgb.At(x, y, c) : 0);
        Raster result = Restorer.RemoveDust(Inks(scratched), new() { Kind = DustKind.Bright }).ToRaster();
        Expect.AtLeast(Inks(scratched).Psnr(Inks(Scan)) + 12, result.Psnr(Inks(Scan)));
    }

    [TestMethod]
    public void ADarkLineMayBeAWireSoItIsLeftAndTheUserIsTold()
    {
        Raster wired = Scan.Veiled(0, (x, y) => 0.15 * Level(x, y));
        Assert.AreEqual(0, Restorer.FindDust(wired).Count);
        Assert.Contains("2 straight lines across the frame stayed", Notices(wired));
    }

    [TestMethod]
    public void AYellowLineOnADimRoadStays()
    {
        float[] paint = [0.2f, 0.14f, 0.02f];
        Raster road = Pictures.Draw(384, 272, 3, (x, y, channel) =>
            0.4f * Scan.At(x, y, channel) + paint[channel] * (float)Ridge((y - 200 - 0.02 * x) / 2)
        );
        Assert.AreEqual(0, Restorer.FindDust(road).Count);
    }

    [TestMethod]
    public void ARulingAndAHorizonsHaloStayEvenIfTheirKindIsNamed()
    {
        Raster ruled = Scan.Veiled(0, (_, y) => 0.12 * Ridge(y % 30 - 15)),
            haloed = Scan.Veiled(0, (_, y) => y > 100 ? 0.5 : 0).Veiled(1, (_, y) => 0.1 * Ridge(y - 99));
        Assert.AreEqual(0, Restorer.FindDust(ruled, new() { Kind = DustKind.Dark }).Count);
        Assert.AreEqual(0, Restorer.FindDust(haloed, new() { Kind = DustKind.Bright }).Count);
    }
}
