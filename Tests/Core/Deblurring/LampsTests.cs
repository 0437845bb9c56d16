using PatchRestore.Deblurring;
using PatchRestore.Execution;
using PatchRestore.Solving;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class LampsTests
{
    private static readonly BlurKernel Disc = BlurKernel.Disc(4);
    private static readonly Region Frame = new(0, 0, 96, 64);

    [TestMethod]
    [DataRow("disc:4")]
    [DataRow("gaussian:2")]
    [DataRow("motion:15,30")]
    public void ARedLampIsOneUnderAnyBlur(string blur)
    {
        var kernel = BlurKernel.FromDescription(blur);
        Assert.IsTrue(AreIn(RedLamp(kernel), kernel, Frame));
    }

    [TestMethod]
    public void ALampFarFromTheWantedPartDoesNotCount() => Assert.IsFalse(AreIn(RedLamp(Disc), Disc, new(48, 0, 48, 64)));

    [TestMethod]
    public void ABlownWindowInABrightWallIsOne() =>
        Assert.IsTrue(AreIn(Draw(96, 64, 3, (x, _, _) => x is > 40 and < 60 ? 1 : 0.9f), Disc, Frame));

    [TestMethod]
    public void AWallWhoseGrainTouchesWhiteIsNone() => Assert.IsFalse(AreIn(Flat(96, 64, 0.96f).Noisy(4), Disc, Frame));

    [TestMethod]
    public void ASharpeningHaloIsNone() =>
        Assert.IsFalse(AreIn(Draw(96, 64, 3, (x, _, _) => x < 40 ? 0.1f : x < 42 ? 1 : 0.8f), Disc, Frame));

    private static Raster RedLamp(BlurKernel kernel) =>
        Draw(96, 64, 3, (x, y, channel) => channel == 0 && double.Hypot(x - 20, y - 32) < 2.5 ? 12 : 0.02f)
            .Blurred(kernel)
            .Shown();

    private static bool AreIn(Raster photo, BlurKernel kernel, Region wanted) =>
        Lamps.AreIn(new Canvas(photo, Frame, Frame) { Wanted = wanted }, kernel, new Job(1));
}
