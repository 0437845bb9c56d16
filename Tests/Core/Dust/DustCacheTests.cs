using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class DustCacheTests
{
    private static readonly Raster Scan = Clean();
    private static readonly Raster Dusty = Scan.Marked(Scan.Dust(), 0.95f);

    [TestMethod]
    public void OtherSettingsChooseAgainFromWhatWasMeasured()
    {
        DustOptions first = new() { Cache = new() };
        Restorer.FindDust(Dusty, first);

        // Were the clean scan measured, nothing would be found.
        Mask remembered = Restorer.FindDust(Scan, first with { Sensitivity = 70 });
        AssertSame(Restorer.FindDust(Dusty, new() { Sensitivity = 70 }), remembered);
        Assert.AreEqual(0, Restorer.FindDust(Dusty, first with { Kind = DustKind.Dark }).Count);
        DustOptions part = new() { Area = new Region(0, 0, 100, 90) };
        AssertSame(Restorer.FindDust(Dusty, part), Restorer.FindDust(Dusty, part with { Cache = first.Cache }));
    }

    [TestMethod]
    public void ASelectionThatIsMovedInPlaceIsJudgedAgain()
    {
        Mask selection = Scan.Marks((x, _) => x < Scan.Width / 2);
        DustOptions options = new() { Cache = new(), Within = selection };
        Restorer.FindDust(Dusty, options);
        for (int y = 0; y < Scan.Height; y++)
            for (int x = 0; x < Scan.Width / 2; x++)
                (selection[x, y], selection[Scan.Width - 1 - x, y]) = (false, true);
        Mask found = Restorer.FindDust(Dusty, options);
        Assert.IsGreaterThan(0, found.Count);
        AssertSame(Restorer.FindDust(Dusty, options with { Cache = null }), found);
    }

    [TestMethod]
    public void ChangingAMaskLeavesTheCacheAsItWas()
    {
        DustOptions options = new() { Cache = new() };
        Restorer.FindDust(Dusty, options)[0, 0] = true;
        Assert.IsFalse(Restorer.FindDust(Dusty, options)[0, 0]);
    }
}
