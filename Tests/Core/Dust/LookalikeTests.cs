using static PatchRestore.Tests.DustyScans;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>Things that look like dust stay, while the dust between them goes.</summary>
[TestClass]
public sealed class LookalikeTests
{
    private static readonly Raster Scan = Clean(256, 192);

    private static readonly Mask Specks = ScatteredFibres();

    [TestMethod]
    public void LampsThatGlowStay()
    {
        (int X, int Y)[] places = [(40, 50), (95, 140), (150, 35), (200, 110), (225, 165), (120, 90)];
        Raster bulbs = Flat(256, 192, 0).Painted(Scan.Discs(3, places), 1),
            core = bulbs.Blurred(BlurKernel.Gaussian(1.2)),
            glow = bulbs.Blurred(BlurKernel.Gaussian(6)),
            night =
                Draw(256, 192, 3, (x, y, _) => 0.06f * Scan.At(x, y) + 4 * core.At(x, y) + 2 * glow.At(x, y)).Shown().Noisy(3);
        AssertKept(night, Scan.Discs(3, places));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void AStringOfBulbsStays(int seed)
    {
        var random = new Random(seed);
        (int top, int sag) = (random.Next(30, 90), random.Next(20, 60));
        Mask bulbs = Scan.Discs(2, [.. Enumerable.Range(1, 13).Select(at => (18 * at, top + (int)(sag * Math.Sin(at / 4.5))))]);
        Raster light = Flat(256, 192, 0).Painted(bulbs, 1),
            core = light.Blurred(BlurKernel.Gaussian(1)),
            glow = light.Blurred(BlurKernel.Gaussian(3 + seed));
        Raster night = Draw(256, 192, 3, (x, y, _) => 0.06f * Scan.At(x, y) + 3 * core.At(x, y) + 2 * glow.At(x, y));
        AssertKept(night.Shown().Noisy(3), bulbs);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void ADarkLatticeMastStays(int seed)
    {
        var random = new Random(seed);
        (int middle, int bay) = (random.Next(70, 190), random.Next(16, 28));
        bool IsSteel(int x, int y) =>
            y > 20
            && (Math.Abs(x - middle), 4 + y / 12.0) is var (off, half)
            && (Math.Abs(off - half) < 0.9 || Math.Abs(off - half * Math.Abs(2.0 * (y % bay) / bay - 1)) < 0.9);
        Mask mast = Scan.Marks(IsSteel);
        Raster scene = Flat(256, 192, 0.33f, 0.4f, 0.55f).Marked(mast, 0.08f);
        AssertKept(scene.Blurred(BlurKernel.Gaussian(0.8)).Noisy(3), mast, dust: 0.05f);
    }

    [TestMethod]
    public void PaintedLinesThatEndOnEachOtherStay()
    {
        static bool IsLine(int x, int y) =>
            y is >= 30 and < 172
            && Math.Abs(x - 128) < 62 + 0.35 * y
            && (y is 30 or 31 or 90 or 91 or 170 or 171 || Math.Abs(x - 128) > 59.7 + 0.35 * y || (x is 127 or 128 && y < 90));
        Mask lines = Scan.Marks(IsLine);
        AssertKept(Flat(256, 192, 0.24f, 0.43f, 0.27f).Marked(lines, 0.9f).Blurred(BlurKernel.Gaussian(1)).Noisy(4), lines);
    }

    [TestMethod]
    public void APageKeepsItsInkWithOrWithoutDust()
    {
        // Rows of signs made of strokes, and of dots that lead to the margin.
        var random = new Random(1);
        int[] signs = [.. Enumerable.Range(0, 200).Select(_ => random.Next(1, 32))];
        bool IsInk(int x, int y) =>
            (x % 12, y % 24 - 8, signs[x / 12 + 22 * (y / 24)]) is var (across, down, sign)
            && x is > 11 and < 240
            && down is >= 0 and < 12
            && (
                x >= 168
                    ? across < 2 && down > 9
                    : across < 8 && (sign >> (across < 2 ? 0 : across > 5 ? 1 : down % 5 < 2 ? 2 + down / 5 : 9) & 1) == 1
            );
        Raster page =
            Flat(256, 192, 0.92f, 0.9f, 0.84f).Marked(Scan.Marks(IsInk), 0.11f).Blurred(BlurKernel.Gaussian(0.6)).Noisy(2),
            dusty = page.Marked(Specks, 0.05f);
        Expect.Same(page, Restorer.RemoveDust(page).ToRaster());
        Expect.AtLeast(dusty.Psnr(page), Restorer.RemoveDust(dusty).ToRaster().Psnr(page));
    }

    private static Mask ScatteredFibres()
    {
        var (fibres, random) = (new Mask(256, 192), new Random(3));
        for (int fibre = 0; fibre < 36; fibre++)
        {
            (double x, double y, double heading) = (random.Next(12, 244), random.Next(12, 180), 7 * random.NextDouble());
            for (int step = random.Next(2, 9); step > 0; step--, heading += 0.3)
            {
                (x, y) = (x + Math.Cos(heading), y + Math.Sin(heading));
                fibres[(int)x, (int)y] = fibres[(int)x + 1, (int)y] = true;
            }
        }
        return fibres;
    }

    private static void AssertKept(Raster scan, Mask detail, float dust = 0.95f)
    {
        Mask specks = Specks.Except(detail.Grow(8));
        Raster dusty = scan.Marked(specks, dust),
            cleaned = Restorer.RemoveDust(dusty).ToRaster();
        Expect.AtMost(
            0.25, detail.Where((x, y) => Math.Abs(cleaned.At(x, y) - scan.At(x, y)) > 0.15).Count / (double)detail.Count
        );
        Expect.AtMost(0.4, Left(specks, scan, dusty, cleaned), "The dust left");
    }
}
