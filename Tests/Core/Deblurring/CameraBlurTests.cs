using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class CameraBlurTests
{
    private static readonly Lazy<Raster> Scene = new(() => Coffee(220, 180).Grey());

    [TestMethod]
    [DataRow(BlurredLight.Linear, BlurredLight.Stored)]
    [DataRow(BlurredLight.Stored, BlurredLight.Linear)]
    public void TheLightIsDecidedFromThePhotoAndCanBeForced(BlurredLight right, BlurredLight wrong)
    {
        var disc = BlurKernel.Disc(3);
        Raster truth = Scene.Value,
            blurred = (right == BlurredLight.Linear ? truth.Light().Blurred(disc).Shown() : truth.Blurred(disc)).Noisy(1);
        Raster forced = blurred.Deblurred(disc, new() { Light = right });
        Expect.Same(forced, blurred.Deblurred(disc));
        Expect.AtLeast(blurred.Deblurred(disc, new() { Light = wrong }).Psnr(truth) + 2, forced.Psnr(truth));
    }

    [TestMethod]
    [TestCategory(Expect.Numeric)]
    public void LampsAtNightShrinkBackWithoutStripes()
    {
        var shake = BlurKernel.Motion(11, 30);
        Raster street = Coffee().Light(),
            light = Draw(96, 80, 3, (x, y, channel) =>
                double.Hypot(x % 48 - 24, y - 40) < 2.5 ? 20 - 5 * channel : street.At(x, y, channel) / 4
            ),
            blurred = light.Blurred(shake).Shown().Noisy(1.5),
            restored = blurred.Deblurred(shake);
        Mask around = light.Marks((x, y) => double.Hypot(x % 48 - 24, y - 40) is > 10 and < 24);
        Expect.AtLeast(blurred.Psnr(light.Shown()) + 4, restored.Psnr(light.Shown()));
        Expect.AtLeast(blurred.Psnr(light.Shown(), around) + 1, restored.Psnr(light.Shown(), around));
    }

    [TestMethod]
    [DataRow(30, 4f, 5, 0)]
    [DataRow(12, 1.5f, 5, 1)]
    [DataRow(20, 8f, 3, 0)]
    [DataRow(45, 25f, 1, 6)]
    public void ABlownWindowGetsASharperOutlineAndNoDoubledOne(int reach, float brightness, double gain, double lossBeside)
    {
        var disc = BlurKernel.Disc(3);
        int Outside(int x, int y) => Math.Max(Math.Abs(x - 80) - reach, Math.Abs(y - 70) - reach - 6);
        Raster wall = Coffee(160, 140).Blurred(BlurKernel.Gaussian(1.5)).Mapped(value => 0.6f * value).Light(),
            light = Draw(160, 140, 3, (x, y, channel) => Outside(x, y) < 0 ? brightness : wall.At(x, y, channel)),
            blurred = light.Blurred(disc).Shown().Noisy(1),
            restored = blurred.Deblurred(disc);
        Mask beside = light.Marks((x, y) => Outside(x, y) is >= 3 and < 14);
        Expect.AtLeast(blurred.Psnr(light.Shown()) + gain, restored.Psnr(light.Shown()));
        Expect.AtLeast(blurred.Psnr(light.Shown(), beside) - lossBeside, restored.Psnr(light.Shown(), beside));
    }

    [TestMethod]
    public void StarsGetNoBlackRing()
    {
        var lens = BlurKernel.Gaussian(2);
        Raster stars = Draw(150, 120, 3, (x, y, _) =>
                0.021f + (x % 30 == 15 && y % 30 == 15 ? MathF.Pow(1.3f, x / 30 + 5 * (y / 30)) / 2 : 0)
            ),
            blurred = stars.Blurred(lens).Shown().Noisy(1.5),
            restored = blurred.Deblurred(lens);
        Expect.AtLeast(20, 255 * restored.Values().Min());
        Expect.AtLeast(blurred.Psnr(stars.Shown()) + 4, restored.Psnr(stars.Shown()));
    }

    [TestMethod]
    [DataRow("disc:4", "disc:5", false)]
    [DataRow("disc:4", "disc:5", true)]
    [DataRow("motion:16,20", "motion:20,20", false)]
    [DataRow("motion:16,20", "motion:20,20", true)]
    [DataRow("motion:16,20", "motion:16,30", false)]
    [DataRow("motion:16,20", "motion:16,10", true)]
    public void AKernelChosenByEyeStillHelps(string real, string chosen, bool inLight)
    {
        BlurKernel kernel = BlurKernel.FromDescription(real);
        Raster truth = Scene.Value,
            blurred = (inLight ? truth.Light().Blurred(kernel).Shown() : truth.Blurred(kernel)).Noisy(2);
        Expect.AtLeast(blurred.Psnr(truth) + 0.5, blurred.Deblurred(BlurKernel.FromDescription(chosen)).Psnr(truth));
    }

    [TestMethod]
    public void SmallPrintIsNotTakenForNoise()
    {
        var (streak, random) = (BlurKernel.Motion(11, 0), new Random(1));
        bool[] strokes = [.. Enumerable.Range(0, 100 * 60).Select(_ => random.Next(3) == 0)];
        Raster page = Draw(200, 180, 1, (x, y, _) => y % 20 < 9 && strokes[x / 2 + 100 * (y / 3)] ? 0.1f : 0.96f),
            blurred = page.Blurred(streak).Noisy(1.5);
        double measured = blurred.Deblurred(streak).Psnr(page);
        Expect.AtLeast(blurred.Psnr(page) + 6, measured);
        Expect.AtLeast(blurred.Deblurred(streak, new() { Noise = 1.8 }).Psnr(page) - 1, measured);
    }

    [TestMethod]
    public void TwelveBitsInSixteenAreTreatedAsAtFullRange()
    {
        var disc = BlurKernel.Disc(2);
        Raster blurred = Coffee().Light().Blurred(disc).Shown().Noisy(2);
        Expect.Changed(blurred, blurred.Deblurred(disc));
        Expect.AtLeast(
            55,
            blurred
                .Mapped(value => value / 16)
                .Deblurred(disc)
                .Mapped(value => Math.Min(1, 16 * value))
                .Psnr(blurred.Deblurred(disc))
        );
    }

    [TestMethod]
    public void TheProfilesCurveIsTheOneUndone()
    {
        var disc = BlurKernel.Disc(3);
        static float Stored(float light) => MathF.Pow(light, 1 / 3.5f);
        Raster light = Scene.Value.Light(),
            blurred = light.Blurred(disc).Mapped(Stored).Noisy(0.5);
        double Quality(ToneCurve curve) =>
            blurred.Deblurred(disc, new() { LinearLight = true, ToneCurve = curve }).Psnr(light.Mapped(Stored));
        Expect.AtLeast(Quality(null) + 1, Quality(ToneCurve.FromProfile(ToneCurveTests.Gamma(3.5))));
    }

    [TestMethod]
    public void ContradictoryLightIsRefused()
    {
        Expect.Refusal("both", () =>
            Coffee().Deblurred(BlurKernel.Box(3), new() { LinearLight = true, Light = BlurredLight.Stored })
        );
        Expect.Refusal("kind of light", () => Coffee().Deblurred(BlurKernel.Box(3), new() { Light = (BlurredLight)7 }));
    }
}
