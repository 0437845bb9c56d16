using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>JPEGs that have been enlarged or pasted into a page, and what only looks like one.</summary>
[TestClass]
public class ForwardedJpegTests
{
    private static readonly Raster Truth = Coffee(256, 208),
        Blocky = Truth.Compressed(20);

    [TestMethod]
    [DataRow(2.0, 0)]
    [DataRow(1.5, 0)]
    [DataRow(2.7, 11)]
    public void AnEnlargedJpegGainsHalfAsMuchAsIfRepairedFirst(double factor, int crop)
    {
        Raster Enlarged(Raster picture)
        {
            double[] Places(int length) =>
                [.. Enumerable.Range(0, (int)(factor * length)).Select(at => (at + 0.5) / factor - 0.5)];
            Matrix Plane(int channel) => Matrix.From(picture.Plane(channel), picture.Height, picture.Width);
            Matrix[] planes = [.. Enumerable.Range(0, 3).Select(own => Resampling.At(Plane(own), Places(208), Places(256)))];
            return Raster.From(planes).Mapped(value => Math.Clamp(value, 0, 1)).InEightBits().Cropped(crop, crop);
        }
        (Raster truth, Raster blocky) = (Enlarged(Truth), Enlarged(Blocky));
        Expect.AtLeast((blocky.Psnr(truth) + Enlarged(Blocky.Repaired()).Psnr(truth)) / 2, blocky.Repaired().Psnr(truth));
        Assert.Contains("enlarged", Restorer.RepairJpeg(blocky).Assess().Notices[^1]);
        Assert.IsTrue(Restorer.RepairJpeg(truth).Assess().LeavesUnchanged);
    }

    [TestMethod]
    public void PhotosInAScreenshotAreRepairedEachOnItsGridAndTheTextStays()
    {
        Raster page = Text(660, 440, pitch: 11, line: 21);
        Region[] places = [new(3, 5, 256, 208), new(401, 226, 256, 208)];
        Array.ForEach(places, place => page.Paste(Region.Of(page), Blocky, place));
        Raster repaired = page.Repaired();
        foreach (Region place in places)
            Expect.AtLeast((Blocky.Psnr(Truth) + Blocky.Repaired().Psnr(Truth)) / 2, repaired.Read(place).Psnr(Truth));
        Mask away = page.Marks((x, y) => !places.Any(place => place.Grow(16).Overlaps(new(x, y, 1, 1))));
        Expect.AtLeast(45, repaired.Psnr(page, away));
    }

    [TestMethod]
    public void TheBandsOfAPlainSkyAreSoftened()
    {
        Raster sky = Draw(320, 240, 3, (x, y, channel) => 0.3f + 0.2f * channel + (0.4f - 0.15f * channel) * (y + x / 9f) / 300),
            banded = sky.Noisy(1).Compressed(20);
        Expect.AtLeast(banded.Psnr(sky) + 2, banded.Repaired().Psnr(sky));
    }

    [TestMethod]
    [DataRow(30)]
    [DataRow(50)]
    public void APageOfThinStrokesGains(int quality)
    {
        Raster page = Text(300, 240, pitch: 11, line: 21),
            blocky = page.Compressed(quality);
        Expect.AtLeast(blocky.Psnr(page) + 1, blocky.Repaired().Psnr(page));
    }

    [TestMethod]
    public void TextInCellsAsWideAsABlockIsLeft() =>
        Assert.IsTrue(Restorer.RepairJpeg(Text(320, 256, pitch: 8, line: 16)).Assess().LeavesUnchanged);

    /// <summary>Sixteen glyphs of thin strokes, dark on nearly white.</summary>
    private static Raster Text(int width, int height, int pitch, int line) =>
        Draw(width, height, 3, (column, row, _) =>
        {
            (int x, int y, int glyph) = (column % pitch, row % line, new Random(column / pitch + 100 * (row / line)).Next(1, 17));
            bool[] strokes = [x == 1, x == 6 && y > 5, y == 3 || y == 11, x == y / 2, y == 7];
            bool isInk = x is > 0 and < 7 && y is > 2 and < 12 && strokes.Where((_, at) => (glyph >> at) % 2 == 1).Contains(true);
            return isInk ? 30f / 255 : 246f / 255;
        });
}
