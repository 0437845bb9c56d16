using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Deblurring.Kernels;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class BlurSearchTests
{
    private static readonly Raster Truth = Coffee(320, 300).Grey();

    private static BlurKernel Estimate(Raster photo, BlurSearchOptions options = null) =>
        Restorer.EstimateBlur(photo, options, null, CancellationToken.None);

    private static BlurKernel Shake()
    {
        using FileStream file = File.OpenRead(SamplePath("chelsea-shake.txt"));
        return BlurKernel.FromText(file);
    }

    [TestMethod]
    public void AShakeIsFoundAndUndoneWithoutMovingThePicture()
    {
        Raster blurred = Truth.Blurred(Shake()).Noisy(1);
        BlurKernel found = Estimate(blurred);
        Expect.AtLeast(blurred.Psnr(Truth) + 5, blurred.Deblurred(found).Psnr(Truth));
        Assert.AreEqual(found, Estimate(blurred, new() { Threads = 1 }));
    }

    [TestMethod]
    public void AShakeOfLinearLightIsFound()
    {
        Raster light = Truth.Read(Region.Of(Truth));
        light = light.Light();
        Raster blurred = light.Blurred(Shake());
        blurred = blurred.Shown();
        blurred = blurred.Noisy(1);
        Raster restored = Restorer.Deblur(blurred, Estimate(blurred), new() { LinearLight = true }).ToRaster();
        Expect.AtLeast(blurred.Psnr(Truth) + 5, restored.Psnr(Truth));
    }

    [TestMethod]
    public void TheEvidenceTellsAKernelFromItsMirrorImage()
    {
        // Both have the same power spectrum.
        BlurKernel shake = Shake(),
            mirrored = new(shake.Width, shake.Height, [.. Enumerable.Reverse(shake.Values.ToArray()).Select(v => (double)v)]);
        BlurEvidence EvidenceOf(Raster photo) =>
            new(GreyPicture.Read(photo, Region.Of(photo), bin: 1, ToneCurve.Srgb, gain: 1, new(1)), shake.Width, new(1));
        BlurEvidence blurred = EvidenceOf(Truth.Blurred(shake).Noisy(1));
        Expect.AtLeast(0.1, blurred.For(shake));
        Expect.AtLeast(0.05, blurred.For(shake) - blurred.For(mirrored));
        Expect.AtMost(0, EvidenceOf(Truth).For(shake));
    }

    [TestMethod]
    [DataRow("disc:4")]
    [DataRow("motion:15,30")]
    public void ASimpleBlurIsFoundAsSuch(string description)
    {
        BlurKernel actual = BlurKernel.FromDescription(description),
            found = Estimate(Truth.Blurred(actual).Noisy(1));
        Assert.AreEqual(KernelShape.Axes(actual).Long, KernelShape.Axes(found).Long, 0.15);
        Assert.AreEqual(KernelShape.Axes(actual).Short, KernelShape.Axes(found).Short, 0.15);
        Expect.AtMost(
            1e-6,
            found.Values.ToArray().Zip(Enumerable.Reverse(found.Values.ToArray()), (a, b) => Math.Abs(a - b)).Max()
        );
    }

    [TestMethod]
    public void TheSizeCanBeCapped() =>
        Expect.AtMost(9, Estimate(Truth.Blurred(BlurKernel.Motion(11, 0)), new() { MaxSize = 9 }).Width);

    [TestMethod]
    public void SharpDrawingsHaveNoBlur()
    {
        Assert.IsNull(Estimate(Draw(160, 160, 1, (_, y, _) => y < 80 ? 0 : 1)));
        Assert.IsNull(Estimate(Draw(160, 160, 1, (x, y, _) => y < 50 + x / 3 ? 0.2f : 0.8f).Noisy(2)));
        Assert.IsNull(Estimate(Draw(160, 160, 1, (x, y, _) => (x / 8 + y / 8) % 2)));
        Assert.IsNull(Estimate(Draw(48, 300, 1, (x, y, _) => x is > 20 and < 30 && y is > 100 and < 110 ? 1 : 0)));
    }

    [TestMethod]
    public void SharpFlatAndTinyPhotosHaveNoBlur()
    {
        Assert.IsNull(Estimate(Truth));
        Assert.IsNull(Estimate(Coffee(600, 400)));
        Assert.IsNull(Estimate(Flat(200, 200, 0.4f)));
        Assert.IsNull(Estimate(Flat(200, 200, 1, 1, 1)));
        Assert.IsNull(Estimate(Flat(200, 200, 0.4f).Noisy(5)));
        Assert.IsNull(Estimate(Draw(200, 200, 1, (x, y, _) => (x + y) / 400f)));
        Assert.IsNull(Estimate(Coffee(20, 20).Blurred(BlurKernel.Disc(2))));
    }
}
