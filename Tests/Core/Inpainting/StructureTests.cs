using PatchRestore.Execution;
using PatchRestore.Inpainting;
using PatchRestore.Inpainting.Wide;
using PatchRestore.Numerics.Algebra;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class StructureTests
{
    /// <summary>The share of a hole that is off by more than a quarter of the range.</summary>
    private static double Wrong(Raster filled, Raster truth, Mask hole) =>
        (double)hole.Where((x, y) => Math.Abs(filled.At(x, y) - truth.At(x, y)) > 0.25).Count / hole.Count;

    [TestMethod]
    [DataRow(12.0, 0)]
    [DataRow(16.0, 8)]
    [DataRow(9.4, 4)]
    public void AScreentoneGoesThroughStrokesAndWideHoles(double period, int noise)
    {
        double Wave(int phase) => Math.Cos(2 * Math.PI * phase / period);
        Raster tone = Draw(130, 130, 1, (x, y, _) => (float)(0.5 + 0.4 * Math.Tanh(5 * (Wave(x + y) + Wave(x - y) - 0.3))))
            .Noisy(noise);
        foreach (Mask hole in new[] { tone.Marks((x, y) => (x + y / 3) % 45 < 12 || y is > 55 and < 70), tone.Disc(30) })
            Expect.AtMost(0.05, Wrong(tone.Healed(hole), tone, hole), $"{hole.Count} px:");
    }

    [TestMethod]
    [DataRow(85, 4.0, 42)]
    [DataRow(20, 1.5, 42)]
    [DataRow(-48, 9.0, 42)]
    [DataRow(20, 1.5, 14)]
    public void AStraightLineGoesThroughAHole(int degrees, double width, int radius)
    {
        (double sine, double cosine) = double.SinCosPi(degrees / 180.0);
        float Ink(int x, int y) => (float)Math.Clamp(width / 2 + 0.5 - Math.Abs((x - 84) * sine - (y - 87) * cosine), 0, 1);
        Raster pole = Draw(170, 170, 1, (x, y, _) => 0.7f - 0.6f * Ink(x, y)).Noisy(4);
        Mask hole = pole.Disc(radius);
        Raster filled = pole.Healed(hole);
        Expect.AtMost(0.1, Wrong(filled, pole, hole.Where((x, y) => Ink(x, y) > 0.9)), "On the line:");
        Expect.AtMost(0.005, Wrong(filled, pole, hole.Where((x, y) => Ink(x, y) == 0)), "Beside it:");
    }

    [TestMethod]
    public void ASpotIsWideFromThirtyPixelsAndALongStrokeSooner()
    {
        long Wide(Func<int, int, bool> isMarked) => new HoleLayout(Marks(120, 120, isMarked), CancellationToken.None).Wide.Count;
        Assert.AreEqual(0, Wide((x, y) => double.Hypot(x - 60, y - 60) < 14.5));
        Assert.AreEqual(0, Wide((x, _) => x is >= 40 and < 60));
        Assert.AreEqual(26 * 120, Wide((x, _) => x is >= 40 and < 66));
        Expect.AtLeast(Math.PI * 16 * 16, Wide((x, y) => double.Hypot(x - 60, y - 60) < 16.5));
    }

    [TestMethod]
    public void AnEdgeThatEndsInAHoleLeavesNoSmudge()
    {
        Raster stump = Draw(160, 160, 1, (x, y, _) => Math.Abs(x - 80) < 8 && y is > 112 and < 124 ? 0.05f : 0.7f).Noisy(1);
        Mask hole = stump.Disc(36);
        Raster filled = stump.Healed(hole);
        Expect.AtMost(25, hole.Where((x, y) => filled.At(x, y) is > 0.15f and < 0.65f).Count);
    }

    [TestMethod]
    public void ASeamSpreadsFurtherWithEachHalving()
    {
        Matrix hole = Marks(400, 400, (x, y) => Math.Min(x, y) > 0 && Math.Max(x, y) < 399).Read(new Region(0, 0, 400, 400));
        float StepLeftAt(int halvings, int distance)
        {
            Matrix residual = hole.Blank();
            for (int y = 1; y < 399; y++)
                (residual[y, 200], residual[y, 201]) = (1, -1);
            Matrix correction = SeamSpreading.Correction(residual, hole, halvings, new Job(1));
            return correction[200, 200 - distance] - correction[200, 201 + distance];
        }
        Assert.AreEqual(1, StepLeftAt(0, distance: 0), 0.1);
        Assert.AreEqual(1, StepLeftAt(2, distance: 0), 0.1);
        Expect.AtMost(0.01, StepLeftAt(0, distance: 50));
        Expect.AtLeast(0.3, StepLeftAt(2, distance: 50));
    }

    [TestMethod]
    [DataRow(6)]
    [DataRow(20)]
    public void DarkDataIsFilledLikeTheSamePictureAtFullRange(int radius)
    {
        static Raster Times(float gain, Raster picture) =>
            Draw(picture.Width, picture.Height, 3, (x, y, channel) => gain * picture.At(x, y, channel));
        Raster truth = Times(0.9f, Coffee());
        Mask hole = truth.Disc(radius);
        Raster dark = Times(16, Times(1 / 16f, truth).Healed(hole));
        Expect.Same(truth.Healed(hole), Draw(dark.Width, dark.Height, 3, (x, y, channel) => Math.Min(1, dark.At(x, y, channel))));
    }

    [TestMethod]
    public void ManyPartsGiveTheSamePixelsAtAnyThreadCountAndAsAlone()
    {
        Raster truth = Coffee(400, 270);
        Mask specks = truth.Marks((x, y) => double.Hypot(x % 128 - 60, y % 128 - 60) < 3),
            first = specks.Where((x, y) => x < 128 && y < 128);
        Raster Filled(Mask mask, int threads) =>
            Restorer.Inpaint(truth, mask, new() { Adaptation = Adaptation.SimilarPatches, Threads = threads }).ToRaster();
        Raster all = Filled(specks, 1);
        Expect.Same(all, Filled(specks, 3));
        Expect.Same(all.Read(new Region(0, 0, 128, 128)), Filled(first, 1).Read(new Region(0, 0, 128, 128)));
    }
}
