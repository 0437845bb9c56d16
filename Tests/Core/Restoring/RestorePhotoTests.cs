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
        PhotoRestoration result =
            Restorer.RestorePhoto(Worn, Only(PhotoStage.Dust, PhotoStage.Noise) with { Noise = new(true, 100) });
        Raster mended = Restorer.RemoveDust(Worn).ToRaster(),
            expected = Restorer.Denoise(mended).ToRaster();
        Expect.AtLeast(55, result.Restoration.ToRaster().Psnr(expected));
        Assert.MatchesRegex(@"^Mended \d+ cracks and specks, reduced grain\.$", result.Report().Summary);
        Assert.AreEqual(result.Report().Summary, result.Restoration.Assess().Notices[0]);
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
    }

    [TestMethod]
    public void ACleanPhotoStaysExactlyAsItIs()
    {
        PhotoRestoration result = Restorer.RestorePhoto(Pictures.Coffee(300, 240));
        Assert.StartsWith("Nothing needed restoring", result.Report().Summary);
        Assert.IsTrue(result.Restoration.Assess().LeavesUnchanged);
    }

    [TestMethod]
    public void AWornPrintGetsWhatItNeedsInOrder()
    {
        Raster fresh = Pictures.Coffee(240, 200),
            worn = fresh.Faded(0.8f, 0.55f, 0.45f).Compressed(40);
        PhotoRestoration result = Restorer.RestorePhoto(worn);
        Expect.AtLeast(worn.Psnr(fresh) + 4, result.Restoration.ToRaster().Psnr(fresh));
        Assert.MatchesRegex(@"^Repaired JPEG blocks, (.*, )?restored colour\.$", result.Report().Summary);
    }

    [TestMethod]
    public void JpegRepairHidesNoDust()
    {
        Mask dust = Smooth.Dust();
        Raster scan = Smooth.Veiled(1, (x, y) => dust[x, y] ? 0.3 : 0).Compressed(50);
        string alone = Restorer.RestorePhoto(scan, Only(PhotoStage.Dust)).Report().Summary;
        Assert.StartsWith("Mended", alone);
        Assert.AreEqual(
            $"Repaired JPEG blocks, m{alone[1..]}",
            Restorer.RestorePhoto(scan, Only(PhotoStage.Jpeg, PhotoStage.Dust)).Report().Summary
        );
    }

    [TestMethod]
    public void ALittleGrainStays()
    {
        Raster plain = Pictures.Flat(128, 96, 0.5f, 0.5f, 0.5f),
            grainy = plain.Noisy(5);
        Assert.AreEqual(11, Restored(grainy, Only(PhotoStage.Noise)).Psnr(plain) - grainy.Psnr(plain), 3);
    }

    [TestMethod]
    public void TextureUnderACleanSkyIsNotTakenForGrain()
    {
        Raster rock = Smooth.Noisy(6),
            view = rock.Marked(rock.Marks((_, y) => y < 40), 0.7f);
        Assert.IsNotEmpty(Restorer.RestorePhoto(rock, Only(PhotoStage.Noise)).Report().Stages);
        Assert.IsEmpty(Restorer.RestorePhoto(view, Only(PhotoStage.Noise)).Report().Stages);
    }

    [TestMethod]
    public void APhotoThatIsSoftThroughoutIsSharpened()
    {
        Raster sharp = Pictures.Coffee(200, 160),
            soft = sharp.Blurred(BlurKernel.FromDescription("gaussian:1.2")).Noisy(1);
        Expect.AtLeast(soft.Psnr(sharp) + 1, Restored(soft, Only(PhotoStage.Blur)).Psnr(sharp));
    }

    [TestMethod]
    [DataRow(1, 1, 3)]
    [DataRow(40, 3, 1)]
    [DataRow(17, 30, 4)]
    public void TinyPicturesOfAnyKindComeThrough(int width, int height, int channels)
    {
        Raster tiny = Pictures.Draw(width, height, channels, (x, y, channel) => (x + y + channel) % 9 / 9f, (_, _) => 1);
        Assert.IsTrue(Restored(tiny, new()).Values().All(value => value is >= 0 and <= 1));
    }

    private static PhotoOptions Only(params PhotoStage[] stages) =>
        PhotoStage.All.Except(stages).Aggregate(new PhotoOptions(), (options, stage) => options.With(stage, default));

    private static Raster Restored(Raster photo, PhotoOptions options) =>
        Restorer.RestorePhoto(photo, options).Restoration.ToRaster();
}
