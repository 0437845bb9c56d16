using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class DustNoticeTests
{
    private static readonly Raster Scan = Clean(256, 192);

    [TestMethod]
    public void MarksThatAreLeftAreCountedAndASelectionTakesThem()
    {
        (int X, int Y)[] places = [(60, 50), (180, 140)];
        Mask specks = Scan.Discs(1.5, places);
        Raster dusty = Scan.Marked(specks, 0.75f);
        DustOptions wary = new() { Sensitivity = 0 };
        Assert.AreEqual(0, Restorer.FindDust(dusty, wary).Count);
        Assert.MatchesRegex("About [12] doubtful marks? w.* left. Select just the damaged part", Notices(dusty, wary));
        AssertFinds(specks, Restorer.FindDust(dusty, new() { Within = Scan.Discs(20, places) }));
    }

    [TestMethod]
    public void MendedMarksAreCounted() => Assert.AreEqual("Mended 7 marks.", Notices(Clean().Marked(Clean().Dust(), 0.95f)));

    [TestMethod]
    public void ACleanScanIsLeftWithAWord()
    {
        Assessment assessment = Restorer.RemoveDust(Scan).Assess();
        Assert.IsTrue(assessment.LeavesUnchanged);
        Assert.StartsWith("No dust was found", assessment.Notices.Single());
    }

    [TestMethod]
    public void AChannelThatIsPassedOverIsMentioned() =>
        Assert.Contains("not used", Notices(Scan, new() { Infrared = Scan.Grey() }));
}
