using PatchRestore.Deblurring.Recovery;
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
    public void ARedLampIsFoundUnderAnyBlur(string blur)
    {
        var kernel = BlurKernel.FromDescription(blur);
        Raster photo = Draw(96, 64, 3, (x, y, channel) => channel == 0 && double.Hypot(x - 20, y - 32) < 2.5 ? 12 : 0.02f)
            .Blurred(kernel)
            .Shown();
        Assert.IsTrue(HasLamps(photo, kernel));
    }

    [TestMethod]
    [DataRow("disc:4", 48)]
    [DataRow("motion:13,25", 46)]
    public void AGlintShrinksAndLeavesTheSkyEven(string blur, double skyDecibels)
    {
        var kernel = BlurKernel.FromDescription(blur);
        static double Distance(int x, int y) => double.Hypot(x - 170, y - 110);
        Raster ground = Coffee(260, 60).Light(),
            light = Draw(260, 280, 3, (x, y, channel) =>
                Distance(x, y) < 4 ? 10 : y < 220 ? 0.3f : ground.At(x, y - 220, channel) / 2
            ),
            blurred = light.Blurred(kernel).Shown().Noisy(1),
            restored = blurred.Deblurred(kernel, new() { Light = BlurredLight.Linear });
        Mask glare = light.Marks((x, y) => Distance(x, y) < 12),
            sky = light.Marks((x, y) => Distance(x, y) is > 20 and < 70);
        Expect.AtLeast(blurred.Psnr(light.Shown(), glare) + 6, restored.Psnr(light.Shown(), glare));
        Expect.AtLeast(skyDecibels, restored.Psnr(light.Shown(), sky));
    }

    [TestMethod]
    [DataRow(80f)]
    [DataRow(25f)]
    public void LightsAtNightShrinkWhetherOrNotOneIsClipped(float first)
    {
        Raster light = Draw(200, 180, 3, (x, y, _) => x % 30 != 15 || y % 30 != 15 ? 0.02f : (x, y) == (15, 15) ? first : 25),
            blurred = light.Blurred(Disc).Shown().Noisy(1.5);
        Mask far = light.Marks((x, _) => x > 90);
        Expect.AtLeast(blurred.Psnr(light.Shown(), far) + 8, blurred.Deblurred(Disc).Psnr(light.Shown(), far));
    }

    [TestMethod]
    public void ABlownWindowInABrightWallIsOne() =>
        Assert.IsTrue(HasLamps(Draw(96, 64, 3, (x, _, _) => x is > 40 and < 60 ? 1 : 0.9f), Disc));

    [TestMethod]
    public void AWallWhoseGrainTouchesWhiteIsNone() => Assert.IsFalse(HasLamps(Flat(96, 64, 0.96f).Noisy(4), Disc));

    [TestMethod]
    public void ASharpeningHaloIsNone() =>
        Assert.IsFalse(HasLamps(Draw(96, 64, 3, (x, _, _) => x < 40 ? 0.1f : x < 42 ? 1 : 0.8f), Disc));

    private static bool HasLamps(Raster photo, BlurKernel kernel) =>
        Lamps.AreIn(new Canvas(photo, Frame, Frame), kernel, new Job(1));
}
