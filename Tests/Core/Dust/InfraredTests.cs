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
