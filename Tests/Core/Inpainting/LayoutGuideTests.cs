using PatchRestore.Execution;
using PatchRestore.Inpainting.Wide;
using PatchRestore.Numerics.Algebra;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>What lies where in a wide hole.</summary>
[TestClass]
public class LayoutGuideTests
{
    [TestMethod]
    [DataRow(0.05f)]
    [DataRow(1f)]
    public void AThingBesideTheHoleIsNotClonedOntoAWall(float tone)
    {
        Raster wall = Draw(170, 150, 1, (x, y, _) => double.Hypot(x - 137, y - 75) < 12 ? tone : 0.55f).Noisy(8);
        Mask hole = wall.Disc(38);
        Raster filled = wall.Healed(hole);
        Assert.AreEqual(0, hole.Where((x, y) => Math.Abs(filled.At(x, y) - 0.55) > 0.2).Count);
    }

    [TestMethod]
    public void TwoTexturesKeepToTheirSidesOfACurve()
    {
        static bool IsGrass(int x, int y) => y < 60 + (x - 90) * (x - 90) / 150.0;
        Raster field = Draw(180, 160, 3, (x, y, channel) => IsGrass(x, y) ? 0.2f + 0.3f * (channel % 2) : 0.7f).Noisy(15);
        Mask hole = field.Disc(42);
        Raster filled = field.Healed(hole);
        Assert.AreEqual(0, hole.Where((x, y) => !IsGrass(x, y - 16) && filled.At(x, y) < 0.4).Count);
        Assert.AreEqual(0, hole.Where((x, y) => IsGrass(x, y + 16) && filled.At(x, y) > 0.5).Count);
    }

    [TestMethod]
    public void TheDictionaryCarriesAnEdgeThroughAndSimilarPatchesSharpenIt()
    {
        static float Truth(int x, int y) => 0.5f + 0.3f * MathF.Tanh(0.8f * (y - x + 4.5f));
        TextureLevel level = Holes.Level(Truth);
        Raster truth = Raster.From(level.Planes(level.Area, 1));
        double Psnr(Matrix fill) => Raster.From(fill).Psnr(truth);
        double Guided(Adaptation adaptation) =>
            Psnr(LayoutGuide.Of(level, new() { Adaptation = adaptation }, new Job(1)).Over(level.Area, scale: 0)[0]);
        Expect.AtLeast(Psnr(level.SmoothlyFilled(1, new Job(1))[0]) + 3, Guided(Adaptation.None));
        Expect.AtLeast(Guided(Adaptation.None) + 3, Guided(Adaptation.Full));
    }

    [TestMethod]
    public void OnlyATexturedFillTakesTheGuidesTone()
    {
        TextureLevel level = Holes.Level((_, _) => 0.6f);
        var guide = LayoutGuide.Of(level, new(), new Job(1));
        Matrix fill = new Matrix(level.Height, level.Width).Filled(0.5f);
        float Change(float gradient) => guide.Changes([fill], fill.Filled(gradient), level.Frame, 0, new Job(1)).Single()[20, 24];
        Assert.AreEqual(0.1, Change(0.1f), 0.01);
        Assert.AreEqual(0, Change(0.002f), 0.002);
    }

    [TestMethod]
    public void AdaptingCountsInAWideHole()
    {
        Raster photo = Coffee(140, 120);
        Mask hole = photo.Disc(24),
            middle = photo.Disc(12);
        Raster Middle(Adaptation adaptation) => photo.Inpainted(hole, adaptation).Painted(middle.Invert(), 0, 0, 0);
        Expect.AtLeast(5, Middle(Adaptation.None).LargestDifference(Middle(Adaptation.Full)));
    }
}
