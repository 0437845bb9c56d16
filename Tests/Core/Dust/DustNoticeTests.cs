using System.Globalization;
using System.Text.RegularExpressions;
using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class DustNoticeTests
{
    private static readonly Raster Scan = Clean(256, 192);

    [TestMethod]
    public void AFewMarksAreCountedAndTheAdviceTakesThem()
    {
        Mask specks = Scan.Discs(1.5, (60, 50), (180, 140));
        Raster dusty = Scan.Marked(specks, 0.75f);
        DustOptions wary = new() { Sensitivity = 0 };
        string notices = Notices(dusty, wary);
        Assert.AreEqual(0, Restorer.FindDust(dusty, wary).Count);
        Assert.Contains("2 possible marks were left", notices);
        Assert.EndsWith("would take them.", notices);

        Match advised = Regex.Match(notices, @"sensitivity (?:of|to) (\d+)");
        DustOptions options = new()
        {
            Kind = notices.Contains("kind to bright", StringComparison.Ordinal) ? DustKind.Bright : DustKind.Auto,
            Sensitivity = advised.Success ? double.Parse(advised.Groups[1].Value, CultureInfo.InvariantCulture) : 0,
        };
        AssertFinds(specks, Restorer.FindDust(dusty, options));
    }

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
