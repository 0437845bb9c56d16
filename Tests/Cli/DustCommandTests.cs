using PatchRestore.Cli;
using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class DustCommandTests : CommandTest
{
    private static readonly Raster Scan = Clean();
    private static readonly Raster Dusty = Scan.Marked(Scan.Dust(), 0.95f);

    [TestMethod]
    public void TheSavedMaskGivesInpaintTheSameResult()
    {
        Save("in.png", Dusty);
        Succeeds("dust ./in.png -o ./out.png --save-mask ./mask.png");
        Succeeds("inpaint ./in.png -o ./again.png --mask ./mask.png --adapt-only patches");
        AssertFinds(Scan.Dust(), Mask.FromPicture(Open("mask.png")));
        Expect.AtLeast(Dusty.Psnr(Scan) + 15, Load("out.png").Psnr(Scan));
        Expect.Same(Load("out.png"), Load("again.png"));
    }

    [TestMethod]
    public void ABatchCopiesACleanPhotoAndSavesEachMask()
    {
        Save("in/clean.jpg", Scan);
        Save("in/dusty.png", Dusty);
        Assert.Contains("clean.jpg: No dust was found", Succeeds("dust ./in -o ./out --save-mask ./masks"));
        CollectionAssert.AreEqual(File.ReadAllBytes(At("in/clean.jpg")), File.ReadAllBytes(At("out/clean.jpg")));
        Assert.AreEqual(0, Mask.FromPicture(Open("masks/clean_mask.png")).Count);
        AssertFinds(Scan.Dust(), Mask.FromPicture(Open("masks/dusty_mask.png")));
    }

    [TestMethod]
    public void APreviewTintsWhatTheSettingsFindAndNeverReplacesThePhoto()
    {
        Save("in.png", Dusty.Marked(Scan.Discs(1.5, (15, 45)), 0.05f));
        Succeeds("dust ./in.png -o ./out.png --preview --kind dark --sensitivity 40 --max-size 9");
        Mask marks = Restorer.FindDust(Open("in.png"), new() { Kind = DustKind.Dark, Sensitivity = 40, MaxSize = 9 });
        Assert.IsTrue(marks[15, 45]);
        Expect.AtMost(0.51, Load("out.png").LargestDifference(Restorer.Tint(Open("in.png"), marks).ToRaster()));
        IsRefused("not overwritten by a preview", "dust ./in.png -o ./in.png --preview");
    }

    [TestMethod]
    public void ARoughMaskLimitsWhatIsMended()
    {
        Save("in.png", Dusty);
        Save("rough.png", Pictures.Draw(128, 96, 1, (_, y, _) => y < 36 ? 1 : 0));
        Assert.Contains("Mended 3 marks.", Succeeds("dust ./in.png -o ./out.png --within ./rough.png --save-mask ./mask.png"));
        AssertFinds(Scan.Dust().Where((_, y) => y < 36), Mask.FromPicture(Open("mask.png")));
    }

    [TestMethod]
    public void UsesAnInfraredChannelUnlessToldNotTo()
    {
        Mask onFilm = Scan.Discs(1.5, Specks[0]);
        var photo = Photo.From(Dusty, isDeep: true);
        photo.ExtraChannels.Add(Photo.From(Pictures.Flat(128, 96, 0.8f).Painted(onFilm, 0.3f).Noisy(1), isDeep: true));
        using (FileStream file = File.Create(At("in.tif")))
            PhotoWriter.Write(photo, PhotoFormat.Tiff, null, file);
        Succeeds("dust ./in.tif -o ./out.tif --save-mask ./with.png");
        Succeeds("dust ./in.tif -o ./out.tif --save-mask ./without.png --no-infrared");
        AssertFinds(onFilm, Mask.FromPicture(Open("with.png")));
        AssertFinds(Scan.Dust(), Mask.FromPicture(Open("without.png")));
    }

    [TestMethod]
    [DataRow("--sensitivity", "--sensitivity 101")]
    [DataRow("--max-size", "--max-size 0")]
    [DataRow("missing.png", "--within ./missing.png")]
    [DataRow("grey", "--kind grey")]
    [DataRow("mask.txt", "--save-mask ./mask.txt")]
    public void RefusesBadSettings(string cause, string flags)
    {
        Save("in.png", Dusty);
        IsRefused(cause, $"dust ./in.png -o ./out.png {flags}");
    }
}
