using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class DeblurTests
{
    private static readonly double[] Ell = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 1];

    [TestMethod]
    [TestCategory(Expect.Numeric)]
    public void DeblurringGainsUpToTheBorderAndAdaptingGainsMore()
    {
        // Blurred and then cut, so light has entered from outside the frame.
        var frame = new Region(10, 10, 160, 128);
        var kernel = BlurKernel.Motion(9, 30);
        Raster truth = Coffee(180, 148).Read(frame),
            blurred = Coffee(180, 148).Blurred(kernel).Read(frame).Noisy(2),
            plain = blurred.Deblurred(kernel);
        Mask border = truth.Marks((x, y) => x < 4 || y < 4 || x >= 156 || y >= 124);
        Expect.AtLeast(blurred.Psnr(truth) + 6, plain.Psnr(truth));
        Expect.AtLeast(blurred.Psnr(truth, border) + 3, plain.Psnr(truth, border));
        Expect.AtLeast(plain.Psnr(truth) + 0.3, blurred.Deblurred(kernel, new() { Adaptation = Adaptation.Full }).Psnr(truth));
    }

    [TestMethod]
    public void AnEllRestoresItsOwnBlurBetterThanItsHalfTurn()
    {
        Raster truth = Coffee(200, 160),
            blurred = truth.Blurred(new BlurKernel(5, 5, Ell)).Noisy(1);
        Expect.AtLeast(
            blurred.Deblurred(new BlurKernel(5, 5, [.. Enumerable.Reverse(Ell)])).Psnr(truth) + 10,
            blurred.Deblurred(new BlurKernel(5, 5, Ell)).Psnr(truth)
        );
    }

    [TestMethod]
    public void NothingWrapsAround()
    {
        Raster halves = Draw(64, 64, 1, (x, _, _) => x < 32 ? 0.1f : 0.9f);
        Raster restored = halves.Blurred(BlurKernel.Disc(4)).Deblurred(BlurKernel.Disc(4), new() { Noise = 2 });
        Expect.Changed(halves.Blurred(BlurKernel.Disc(4)), restored);
        Expect.AtLeast(42, restored.Psnr(halves, halves.Marks((x, _) => x is < 4 or >= 60)));
    }

    [TestMethod]
    public void StrengthMixesWithTheOriginal()
    {
        Raster photo = Coffee(40, 40).Blurred(BlurKernel.Gaussian(1)),
            full = photo.Deblurred(BlurKernel.Gaussian(1));
        Expect.Changed(photo, full);
        Expect.Same(photo, photo.Deblurred(BlurKernel.Gaussian(1), new() { Strength = 0 }));
        Expect.AtMost(
            1e-3,
            photo
                .Deblurred(BlurKernel.Gaussian(1), new() { Strength = 25 })
                .LargestDifference(
                    Draw(40, 40, 3, (x, y, channel) => float.Lerp(photo.At(x, y, channel), full.At(x, y, channel), 0.25f))
                )
        );
        Expect.Refusal("strength", () => photo.Deblurred(BlurKernel.Box(3), new() { Strength = double.NaN }));
        Expect.Refusal("noise level", () => photo.Deblurred(BlurKernel.Box(3), new() { Noise = -1 }));
    }

    [TestMethod]
    public void AClippedLampDoesNotRingAcrossThePicture()
    {
        var kernel = BlurKernel.Motion(11, 0);
        Raster scene = Draw(128, 48, 1, (x, y, _) => double.Hypot(x - 64, y - 24) < 4 ? 6 : 0.3f);
        Raster blurred = scene.Blurred(kernel).Noisy(1),
            restored = blurred.Deblurred(kernel);
        Expect.Changed(blurred, restored);
        Expect.AtLeast(38, restored.Psnr(scene, scene.Marks((x, y) => Math.Abs(y - 24) < 5 && Math.Abs(x - 64) > 16)));
    }

    [TestMethod]
    [DataRow(3.0)]
    [DataRow(5.0)]
    public void AKernelThatIsAQuarterOffRingsOnlyBesideEdges(double radius)
    {
        Raster truth = Draw(240, 200, 1, (x, y, _) => double.Hypot(x - 60, y - 100) < 40 ? 0.8f : 0.2f);
        Raster blurred = truth.Blurred(BlurKernel.Disc(4)).Noisy(1),
            restored = blurred.Deblurred(BlurKernel.Disc(radius));
        Expect.Changed(blurred, restored);
        Expect.AtLeast(42, restored.Psnr(truth, truth.Marks((x, y) => double.Hypot(x - 60, y - 100) > 40 + 6 * radius)));
    }

    [TestMethod]
    public void AKernelThatIsTooWideIsAppliedMoreGently()
    {
        Raster truth = Coffee(600, 400).Grey(),
            blurred = truth.Blurred(BlurKernel.Disc(4)).Noisy(1);
        Expect.AtLeast(
            blurred.Deblurred(BlurKernel.Disc(5), new() { Noise = 1 }).Psnr(truth) + 2,
            blurred.Deblurred(BlurKernel.Disc(5)).Psnr(truth)
        );
    }
}
