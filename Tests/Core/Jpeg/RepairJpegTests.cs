using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class RepairJpegTests
{
    private static readonly Raster Truth = Coffee(176, 144),
        Blocky = Truth.Compressed(20);

    [TestMethod]
    [TestCategory(Expect.Numeric)]
    [DataRow(10, 1.3)]
    [DataRow(75, 1.0)]
    public void RepairingGains(int quality, double least)
    {
        Raster blocky = Truth.Compressed(quality);
        Expect.AtLeast(blocky.Psnr(Truth) + least, blocky.Repaired().Psnr(Truth));
    }

    [TestMethod]
    public void ACropOrAQuarterTurnGainsAsMuch()
    {
        Raster truth = Truth.Cropped(5, 3).Turned();
        Expect.AtLeast(
            Blocky.Repaired().Cropped(5, 3).Turned().Psnr(truth) - 0.15, Blocky.Cropped(5, 3).Turned().Repaired().Psnr(truth)
        );
    }

    [TestMethod]
    public void TheResultCompressesToTheSameJpeg()
    {
        Raster blocky = Truth.Grey().Mapped(value => 0.2f + 0.6f * value).Compressed(20),
            repaired = blocky.Repaired();
        Expect.AtMost(42, repaired.Psnr(blocky));
        Expect.AtLeast(48, repaired.Compressed(20).Psnr(blocky));
    }

    [TestMethod]
    public void RepairingAgainChangesLittle()
    {
        Raster once = Blocky.Repaired().InEightBits();
        Expect.AtLeast(once.Psnr(Truth) - 0.1, once.Repaired().Psnr(Truth));
    }

    [TestMethod]
    [DataRow(30)]
    [DataRow(75)]
    public void FineLineArtGains(int quality)
    {
        Raster engraving = Draw(240, 200, 3, (x, y, _) =>
                Math.Clamp(0.75f + 1.2f * MathF.Cos(1.3f * float.Hypot(x - 70 + 9 * MathF.Sin(y / 17f), y - 90)), 0.05f, 0.95f)
            ),
            blocky = engraving.Compressed(quality);
        Expect.AtLeast(blocky.Psnr(engraving) + 0.5, blocky.Repaired().Psnr(engraving));
    }

    [TestMethod]
    public void APictureThatNeverWasAJpegIsLeftWithAWord()
    {
        foreach (Raster picture in new[] { Truth, Coffee(1, 1), Coffee(9, 3), Flat(64, 64, 0.3f) })
        {
            Restoration restoration = Restorer.RepairJpeg(picture);
            Expect.Same(picture, restoration.ToRaster());
            Assert.IsTrue(restoration.Assess().LeavesUnchanged);
            Assert.StartsWith("No JPEG blocks", restoration.Assess().Notices.Single());
        }
    }

    [TestMethod]
    public void ASelectionIsThatPartOfTheWholeWithAnyThreads()
    {
        var area = new Region(61, 43, 37, 42);
        Mask inside = Blocky.Marks((x, y) => area.Overlaps(new Region(x, y, 1, 1)));
        Raster part = Blocky.Repaired(new() { Area = area, Threads = 1 });
        Expect.Changed(Blocky, part);
        Expect.Same(Blocky.Painted(inside, 0, 0, 0), part.Painted(inside, 0, 0, 0));
        Expect.AtMost(0.5, part.Read(area).LargestDifference(Blocky.Repaired().Read(area)));
        Expect.Same(part, Blocky.Repaired(new() { Area = area, Threads = 5 }));
    }

    [TestMethod]
    public void APastedPictureIsRepairedOnItsOwnGrid()
    {
        Raster page = Coffee(400, 300).Compressed(92);
        var place = new Region(101, 67, Blocky.Width, Blocky.Height);
        page.Paste(Region.Of(page), Blocky, place);
        Expect.AtLeast(Blocky.Psnr(Truth) + 1, page.Repaired(new() { Area = place }).Read(place).Psnr(Truth));
    }

    [TestMethod]
    public void ColourUnderAlphaZeroNeverShows()
    {
        Mask hidden = Blocky.Marks((x, y) => x + y < 90);
        Raster Repaired(params float[] colour) =>
            Draw(
                176, 144, 3, Blocky.Painted(hidden, colour).At, (x, y) => hidden[x, y] ? 0 : 1
            ).Repaired().Painted(hidden, 0, 0, 0);
        Expect.Same(Repaired(1, 0, 1), Repaired(0, 1, 0));
        Expect.AtLeast(Blocky.Psnr(Truth, hidden.Invert()) + 1, Repaired(0, 1, 0).Psnr(Truth, hidden.Invert()));
    }

    [TestMethod]
    public void StrengthMixesWithTheOriginal()
    {
        Raster full = Blocky.Repaired(),
            half = Draw(176, 144, 3, (x, y, channel) => (Blocky.At(x, y, channel) + full.At(x, y, channel)) / 2);
        Expect.Changed(Blocky, full);
        Expect.AtMost(1e-3, Blocky.Repaired(new() { Strength = 50 }).LargestDifference(half));
        Expect.Refusal("strength", () => Blocky.Repaired(new() { Strength = 101 }));
    }
}
