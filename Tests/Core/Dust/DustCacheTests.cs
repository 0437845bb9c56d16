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
        Assert.AreEqual(0, Restorer.FindDust(Scan, first with { Area = new Region(0, 0, 100, 90) }).Count);
    }

    [TestMethod]
    public void ChangingAMaskLeavesTheCacheAsItWas()
    {
        DustOptions options = new() { Cache = new() };
        Restorer.FindDust(Dusty, options)[0, 0] = true;
        Assert.IsFalse(Restorer.FindDust(Dusty, options)[0, 0]);
    }
}
