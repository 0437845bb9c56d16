using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class RestorePhotoTests
{
    private static readonly Raster Smooth = Clean(160, 136);
    private static readonly Raster Worn = Smooth.Noisy(6).Marked(Smooth.Dust(), 0.95f);

    [TestMethod]
    public void TheStagesGiveWhatTheirFeaturesDoOneByOne()
    {
        PhotoRestoration result = Restorer.RestorePhoto(Worn, Only(PhotoStage.Dust, PhotoStage.Noise));
        Raster mended = Restorer.RemoveDust(Worn).ToRaster(),
            expected = Restorer.Denoise(mended, new() { BrightnessAmount = new PhotoOptions().Noise.Amount }).ToRaster();
        Expect.AtLeast(55, result.Restoration.ToRaster().Psnr(expected));
        Assert.MatchesRegex(@"^Mended .*cracks and specks, reduced grain\.$", result.Report().Summary);
        Assert.AreEqual(result.Report().Summary, result.Restoration.Assess().Notices[0]);
        Assert.AreEqual(255 * Math.Pow(10, -expected.Psnr(Worn) / 20), result.Report().Change, 0.05);
    }

    [TestMethod]
    public void ChangingALaterStageDoesNotRedoAnEarlierOne()
    {
        PhotoOptions first = Only(PhotoStage.Dust, PhotoStage.Noise) with { Cache = new() },
            second = first with { Noise = new(true, 30) };
        Restorer.RestorePhoto(Worn, first).Report();
        Expect.Same(Restored(Worn, second with { Cache = null }), Restored(Worn, second));

        // Were the clean scan searched, nothing would be mended.
        Assert.Contains(PhotoStage.Dust, Restorer.RestorePhoto(Smooth, first with { Noise = default }).Report().Stages);
    }

    [TestMethod]
    public void ChangingAnEarlierStageRedoesTheLaterOnes()
    {
        PhotoOptions options = Only(PhotoStage.Dust, PhotoStage.Noise) with { Cache = new() };
        Restorer.RestorePhoto(Worn, options).Report();
        Expect.Same(Restored(Worn, Only(PhotoStage.Noise)), Restored(Worn, options with { Dust = default }));
    }

    [TestMethod]
    public void AnAreaIsTakenForThePhoto()
    {
        var area = new Region(9, 5, 140, 100);
        Raster expected = Worn.Read(Region.Of(Worn));
        expected.Paste(Region.Of(Worn), Restored(Worn.Read(area), Only(PhotoStage.Noise)), area);
        Expect.Changed(Worn, expected);
        Expect.Same(expected, Restored(Worn, Only(PhotoStage.Noise) with { Area = area }));
    }

    [TestMethod]
    public void WithEveryStageOffThePhotoStaysAndTheReportSaysWhy()
    {
        PhotoRestoration result = Restorer.RestorePhoto(Worn, Only());
        Assert.IsTrue(result.Restoration.Assess().LeavesUnchanged);
        Assert.StartsWith("The stages that are on found nothing", result.Report().Summary);
        Assert.AreEqual(0, result.Report().Change);
    }

    private static PhotoOptions Only(params PhotoStage[] stages) =>
        PhotoStage.All.Except(stages).Aggregate(new PhotoOptions(), (options, stage) => options.With(stage, default));

    private static Raster Restored(Raster photo, PhotoOptions options) =>
        Restorer.RestorePhoto(photo, options).Restoration.ToRaster();
}
