using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class InpaintCommandTests : CommandTest
{
    private static readonly Raster Picture = Coffee(64, 48);

    [TestMethod]
    public void TheGrainReachesTheFill()
    {
        Save("in.png", Picture);
        Save("mask.png", Picture.Disc(6));
        Succeeds("inpaint ./in.png --mask ./mask.png --adapt-only patches --grain 30 -o ./out.png");
        Expect.AtMost(0.501, Load("out.png").LargestDifference(Picture.Healed(Picture.Disc(6), grain: 30)));
        Expect.AtLeast(1, Load("out.png").LargestDifference(Picture.Healed(Picture.Disc(6))));
        Assert.Contains("from 0 to 200", Run("inpaint ./in.png --mask ./mask.png --grain 201 -o ./out.png").Messages);
    }

    [TestMethod]
    public void TheSourceReachesTheFill()
    {
        Raster photo = Coffee(140, 120);
        (Mask hole, Mask source) = (photo.Disc(20), photo.Marks((x, _) => x > 20));
        Save("in.png", photo);
        Save("mask.png", hole);
        Save("source.png", source);
        Succeeds(
            "inpaint ./in.png --mask ./mask.png --source ./source.png --take-from above-and-below --distance 30 -o ./out.png"
        );
        var options = new InpaintOptions { Source = source, TakeFrom = SourceDirection.AboveAndBelow, SourceDistance = 30 };
        Expect.AtMost(0.501, Load("out.png").LargestDifference(Restorer.Inpaint(photo, hole, options).ToRaster()));
        Expect.AtLeast(10, Load("out.png").LargestDifference(photo.Inpainted(hole)));
        IsRefused("source is empty", "inpaint ./in.png --mask ./mask.png --source ./mask.png -o ./other.png");
        IsRefused("the source", "inpaint ./in.png --mask ./mask.png --source ./source.png -o ./source.png");
    }

    [TestMethod]
    public void ThePointReachesTheFill()
    {
        Raster photo = Coffee(140, 120);
        Save("in.png", photo);
        Save("mask.png", photo.Disc(20));
        Succeeds("inpaint ./in.png --mask ./mask.png --take-from 10,100 -o ./out.png");
        Raster expected = Restorer.Inpaint(photo, photo.Disc(20), new() { SourcePoint = (10, 100) }).ToRaster();
        Expect.AtMost(0.501, Load("out.png").LargestDifference(expected));
        Expect.AtLeast(10, expected.LargestDifference(photo.Inpainted(photo.Disc(20))));
        IsRefused("lies outside", "inpaint ./in.png --mask ./mask.png --take-from 10,120 -o ./other.png");
        foreach (string where in new[] { "10", "10,", "1.5,2", "1,2,3", "up" })
            Assert.Contains("such as 120,80", Run($"inpaint ./in.png --take-from {where} -o ./other.png").Messages);
    }

    [TestMethod]
    public void AMaskThatLeavesOnlyOneRowGetsAWarning()
    {
        Save("in.png", Picture);
        Save("mask.png", Draw(64, 48, 3, (_, _, _) => 0, (_, y) => y == 0 ? 0 : 1));
        Assert.Contains("most of the photo", Succeeds("inpaint ./in.png --mask ./mask.png -o ./out.png"));
    }

    [TestMethod]
    [DataRow(40, 1f)]
    [DataRow(75, 1f)]
    [DataRow(95, 1f)]
    [DataRow(100, 1f)]
    [DataRow(95, 0f)]
    public void AMaskSavedAsJpegEqualsTheCleanOne(int quality, float greenAndBlue)
    {
        // A coloured JPEG holds no outline finer than two pixels.
        int grid = greenAndBlue == 1 ? 1 : 2;
        Mask clean = Marks(90, 70, (x, y) => double.Hypot(x / grid * grid - 30, y / grid * grid - 31) < 14 || x / 4 == 17);
        Save("clean.png", Flat(90, 70, 0, 0, 0).Painted(clean, 1, greenAndBlue, greenAndBlue));
        using (var picture = NetVips.Image.NewFromFile(At("clean.png")))
            picture.Jpegsave(At("lossy.jpg"), q: quality);
        Mask read = Mask.FromPicture(Load("lossy.jpg"));
        Assert.AreEqual((0, 0), (read.Except(clean).Count, clean.Except(read).Count));
    }

    [TestMethod]
    public void ACaptionMaskedByItsOwnSoftShapeIsGone()
    {
        static float Ink(int x, int y) => (float)Math.Clamp(1.3 - Math.Abs(y - 24 - 12 * Math.Sin(x / 5.0)) / 2, 0, 1);
        Raster wall = Flat(64, 48, 0.2f, 0.4f, 0.2f);
        Save("in.png", Draw(64, 48, 3, (x, y, channel) => float.Lerp(wall.At(x, y, channel), 1, Ink(x, y))));
        Save("mask.png", Draw(64, 48, 1, (x, y, _) => Ink(x, y)));
        Succeeds("inpaint ./in.png --mask ./mask.png --no-adapt -o ./out.png");
        Expect.AtMost(2.5, Load("out.png").LargestDifference(wall));
    }
}
