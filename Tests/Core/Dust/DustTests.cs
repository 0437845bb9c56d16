using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class DustTests
{
    private static readonly Raster Scan = Clean();
    private static readonly Raster Dusty = Scan.Marked(Scan.Dust(), 0.95f);

    [TestMethod]
    [DataRow(0.95f)]
    [DataRow(0.05f)]
    public void RemovesBrightOrDarkDustAndChangesNothingElse(float level)
    {
        Raster dusty = Scan.Marked(Scan.Dust(), level),
            cleaned = Restorer.RemoveDust(dusty).ToRaster();
        Mask found = Restorer.FindDust(dusty);
        AssertFinds(Scan.Dust(), found);
        Expect.AtLeast(dusty.Psnr(Scan) + 15, cleaned.Psnr(Scan));
        Expect.Same(dusty.Marked(found, 0), cleaned.Marked(found, 0));
    }

    [TestMethod]
    public void LeavesGrainCatchlightsAndWhiskers()
    {
        Assert.AreEqual(0, Restorer.FindDust(Scan).Count);
        Assert.AreEqual(0, Restorer.FindDust(Cli.PhotoReader.Read(Pictures.SamplePath("chelsea.png"))).Count);
    }

    [TestMethod]
    public void TakesTheKindThatIsAskedForOrElseAtLeastTheCommonOne()
    {
        Mask bright = Scan.Dust(),
            dark = Scan.Discs(1.5, (15, 45));
        Raster mixed = Dusty.Marked(dark, 0.05f);
        AssertFinds(bright, Restorer.FindDust(mixed).Except(dark.Grow(3)));
        AssertFinds(bright, Restorer.FindDust(mixed, new() { Kind = DustKind.Bright }));
        AssertFinds(dark, Restorer.FindDust(mixed, new() { Kind = DustKind.Dark }));
        AssertFinds(mixed.Marks((x, y) => bright[x, y] || dark[x, y]), Restorer.FindDust(mixed, new() { Kind = DustKind.Both }));
    }

    [TestMethod]
    public void MoreSensitivityOnlyAddsMarks()
    {
        Mask dust = Scan.Dust();
        Raster fading = Pictures.Draw(128, 96, 3, (x, y, channel) => Scan.At(x, y, channel) + (dust[x, y] ? x / 800f : 0));
        Mask few = Restorer.FindDust(fading, new() { Sensitivity = 0 }),
            many = Restorer.FindDust(fading, new() { Sensitivity = 100 });
        Assert.IsGreaterThan(few.Count, many.Count);
        Assert.AreEqual(1, many.Covers(few.Where((x, y) => dust[x, y])));
    }

    [TestMethod]
    public void LeavesWhatIsWiderThanTheLargestSizeButNotWhatIsLonger()
    {
        Mask blot = Scan.Discs(5, (15, 45));
        Raster blotted = Dusty.Marked(blot, 0.95f);
        Assert.AreEqual(1, Restorer.FindDust(blotted).Covers(blot));
        AssertFinds(Scan.Dust(), Restorer.FindDust(blotted, new() { MaxSize = 7 }));
    }

    [TestMethod]
    public void FindsAWideHairInAReducedPicture()
    {
        Raster scan = Clean(384, 288);
        Mask hair = scan.Marks((x, y) => x is > 120 and < 270 && Math.Abs(y - 156 - 24 * Math.Sin(x / 24.0)) < 7);
        Raster dusty = scan.Marked(scan.Discs(2, Specks), 0.95f).Marked(hair, 0.95f);
        Assert.AreEqual(1, Restorer.FindDust(dusty, new() { MaxSize = 30, Kind = DustKind.Bright }).Covers(hair));
    }

    [TestMethod]
    public void MarksOnlyTheArea()
    {
        Mask found = Restorer.FindDust(Dusty, new() { Area = new Region(3, 5, 65, 85) });
        AssertFinds(Scan.Dust().Where((x, _) => x < 68), found);
        Assert.AreEqual(0, found.Where((x, _) => x >= 68).Count);
    }

    [TestMethod]
    public void FindsTheSameAcrossTilesWithAnyNumberOfThreads()
    {
        Raster wide = Clean(960, 48);
        Mask dust = wide.Discs(1.5, [.. Enumerable.Range(1, 23).Select(index => (40 * index, 4 + index * 17 % 41))]);
        Mask found = Restorer.FindDust(wide.Marked(dust, 0.95f), new() { Threads = 1 });
        AssertFinds(dust, found);
        AssertSame(found, Restorer.FindDust(wide.Marked(dust, 0.95f), new() { Threads = 3 }));
    }

    [TestMethod]
    public void FindsTheSameInTwelveBitsOfSixteen() =>
        AssertSame(Restorer.FindDust(Dusty), Restorer.FindDust(Pictures.Draw(128, 96, 3, (x, y, c) => Dusty.At(x, y, c) / 16)));

    [TestMethod]
    public void ReadsGreyAndInks()
    {
        AssertFinds(Scan.Dust(), Restorer.FindDust(Dusty.Grey()));
        Raster inks = Pictures.Draw(128, 96, 4, (x, y, channel) => channel < 3 ? 1 - Dusty.At(x, y, channel) : 0);
        AssertFinds(Scan.Dust(), Restorer.FindDust(inks, new() { Kind = DustKind.Bright }));
    }

    [TestMethod]
    public void ReadsAColourNegativeInLinearLight()
    {
        float[] mask = [0.8f, 0.36f, 0.18f];
        Raster film = Pictures.Draw(128, 96, 3, (x, y, c) =>
            mask[c] * MathF.Pow(1 + 49 * MathF.Pow(Scan.At(x, y, c), 2.2f), -0.6f));
        AssertFinds(Scan.Dust(), Restorer.FindDust(film.Marked(Scan.Dust(), 0.005f)));
    }

    [TestMethod]
    public void LeavesTransparentPixels()
    {
        Raster cutOut = Pictures.Draw(128, 96, 3, (x, y, channel) => Dusty.At(x, y, channel), (x, _) => x < 96 ? 1 : 0);
        AssertFinds(Scan.Dust().Where((x, _) => x < 96), Restorer.FindDust(cutOut));
    }

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(2, 37)]
    [DataRow(45, 3)]
    public void LeavesATinyFlatPicture(int width, int height)
    {
        Raster flat = Pictures.Flat(width, height, 0.4f);
        Expect.Same(flat, Restorer.RemoveDust(flat, new() { MaxSize = 200 }).ToRaster());
        Expect.Same(flat, Restorer.RemoveDust(flat, new() { Infrared = flat }).ToRaster());
    }

    [TestMethod]
    public void TintsJustTheMask()
    {
        Mask dust = Scan.Dust();
        Raster tinted = Restorer.Tint(Scan, dust).ToRaster();
        Expect.Same(Scan.Marked(dust, 0), tinted.Marked(dust, 0));
        Expect.AtLeast(0.6, tinted.At(20, 18, channel: 0) - tinted.At(20, 18, channel: 1));
    }

    [TestMethod]
    public void ReportsProgressAndStops()
    {
        List<double> shares = [];
        Restorer.FindDust(Dusty, new() { MaxSize = 100 }, new Recorder(shares));
        Assert.AreEqual(1, shares[^1], 1e-6);
        Assert.Throws<OperationCanceledException>(() => Restorer.FindDust(Dusty, cancellation: new(canceled: true)));
    }

    [TestMethod]
    public void RefusesBadSettings()
    {
        Expect.Refusal("sensitivity", () => Restorer.FindDust(Dusty, new() { Sensitivity = double.NaN }));
        Expect.Refusal("largest size", () => Restorer.RemoveDust(Dusty, new() { MaxSize = 0 }));
        Expect.Refusal("kind", () => Restorer.RemoveDust(Dusty, new() { Kind = (DustKind)9 }));
        Expect.Refusal("infrared channel is 4x4", () => Restorer.FindDust(Dusty, new() { Infrared = Pictures.Flat(4, 4, 1) }));
        Expect.Refusal("mask is 4x4", () => Restorer.Tint(Dusty, new Mask(4, 4)));
    }

    private sealed class Recorder(List<double> shares) : IProgress<double>
    {
        public void Report(double value) => shares.Add(value);
    }
}
