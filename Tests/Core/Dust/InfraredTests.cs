using static PatchRestore.Tests.DustyScans;

namespace PatchRestore.Tests;

[TestClass]
public sealed class InfraredTests
{
    [TestMethod]
    public void TakesWhatLiesOnTheFilmAndNotTheGhostOfThePicture()
    {
        Raster cup = Pictures.Coffee(128, 96);
        Mask dust = cup.Dust();
        Raster slide = cup.Marked(cup.Discs(2, (15, 45)), 0).Marked(dust, 0.05f),
            infrared = Pictures.Draw(128, 96, 1, (x, y, _) => dust[x, y] ? 0.3f : 0.65f + 0.2f * slide.At(x, y)).Noisy(1);
        AssertFinds(dust, Restorer.FindDust(slide, new() { Infrared = infrared }));
    }

    [TestMethod]
    [DataRow(0.8f, 4, 1, 0.3)]
    [DataRow(0.8f, -7, -3, 0.3)]
    [DataRow(0.14f, 0, 0, 1.3)]
    public void AShiftedOrFaintChannelDoesNoHarm(float depth, int across, int down, double softness)
    {
        Raster scan = Clean();
        Mask dust = scan.Dust(),
            shadows = scan.Marks((x, y) => dust[Math.Clamp(x - across, 0, 127), Math.Clamp(y - down, 0, 95)]);
        Raster infrared =
            Pictures.Flat(128, 96, 0.8f).Painted(shadows, 0.8f * (1 - depth)).Blurred(BlurKernel.Gaussian(softness)).Noisy(1);
        AssertFinds(dust, Restorer.FindDust(scan.Marked(dust, 0.05f), new() { Infrared = infrared }));
    }

    [TestMethod]
    public void TheSensitivityDecidesOnAFaintShadow()
    {
        Mask dust = Clean().Dust();
        Raster scan = Clean().Marked(dust, 0.05f),
            infrared = Pictures.Flat(128, 96, 0.8f).Painted(dust, 0.785f).Noisy(0.5f);
        Mask Found(double sensitivity) => Restorer.FindDust(scan, new() { Infrared = infrared, Sensitivity = sensitivity });
        AssertFinds(dust, Found(100));
        Assert.IsEmpty(Found(0).Parts());
    }

    [TestMethod]
    public void PassesOverSilverFilmAndASavedSelection()
    {
        Raster dusty = Clean().Marked(Clean().Dust(), 0.95f);
        Raster[] channels =
        [
            dusty.Grey(),
            Pictures.Draw(128, 96, 1, (x, _, _) => x < 100 ? 1 : 0),
            Pictures.Flat(128, 96, 1),
            Pictures.Flat(128, 96, 0),
        ];
        foreach (Raster channel in channels)
            AssertFinds(dusty.Dust(), Restorer.FindDust(dusty, new() { Infrared = channel }));
    }
}
