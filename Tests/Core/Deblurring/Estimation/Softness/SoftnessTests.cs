using System.Runtime.InteropServices;
using PatchRestore.Deblurring.Estimation.Softness;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class SoftnessTests
{
    private const int Side = WindowStatistics.Side;

    private static readonly Raster Truth = Coffee(260, 200),
        Soft = Through(BlurKernel.Gaussian(1.4));

    [TestMethod]
    [TestCategory(Expect.Numeric)]
    public void TheStatisticsAndTheOutputsAreTheTrainers()
    {
        byte[] file = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Specimen", "softness.bin"));
        float[] expected = MemoryMarshal.Cast<byte, float>(file).ToArray();
        Raster green = Coffee(4 * Side, 3 * Side).Grey();
        Matrix Window(Region place) => Matrix.From(green.Read(place).Plane(0), Side, Side);
        Region[] places = Region.Of(green).Split(Side);
        float[] actual =
        [
            .. WindowStatistics.Of(Window(places[0]), new Fft(Side, Side), new Job(1)),
            .. SoftnessEstimator.Judge(Array.ConvertAll(places, Window), new Job(2)),
        ];
        Assert.HasCount(expected.Length, actual);
        for (int index = 0; index < actual.Length; index++)
            Assert.AreEqual(expected[index], actual[index], 0.005, $"Value {index}");
    }

    [TestMethod]
    [DataRow("gaussian:1.1")]
    [DataRow("gaussian:2.6")]
    [DataRow("disc:2.8")]
    [DataRow("disc:3.6")]
    public void TheShapeAndTheSizeAreMeasured(string description)
    {
        BlurKernel blur = BlurKernel.FromDescription(description);
        SoftnessFinding found = Restorer.MeasureSoftness(Through(blur));
        Assert.IsTrue(found.IsThroughout);
        Assert.StartsWith(description.Split(':')[0], found.Description);
        Assert.AreEqual(1, KernelShape.Axes(found.Kernel).Long / KernelShape.Axes(blur).Long, 0.2, found.Description);
    }

    [TestMethod]
    [DataRow(35.0)]
    [DataRow(-70.0)]
    public void AnOvalBlursAngleIsMeasured(double angle)
    {
        BlurKernel found = Restorer.MeasureSoftness(Through(BlurKernel.Gaussian(1.8, 1, angle))).Kernel;
        (double along, double across, double turn) = KernelShape.Axes(found);
        Assert.AreEqual(angle, turn, 12);
        Expect.AtLeast(1.2, along / across);
    }

    [TestMethod]
    public void ASoftPhotoGainsAndItsKernelCanBeTypedBack()
    {
        Restoration restoration = Restorer.UndoSoftness(Soft);
        string description = Restorer.MeasureSoftness(Soft).Description;
        Assert.Contains(description, restoration.Assess().Notices.Single());
        Raster restored = restoration.ToRaster();
        Expect.AtLeast(Soft.Psnr(Truth) + 1.3, restored.Psnr(Truth));
        Expect.Same(restored, Soft.Deblurred(BlurKernel.FromDescription(description)));
    }

    [TestMethod]
    public void ASharpSubjectDoesNotHideTheSoftPartsAndIsNotSoftThroughout()
    {
        Raster sharp = Truth.Noisy(1.5),
            photo = Draw(260, 200, 3, (x, y, channel) => (x < 90 ? sharp : Soft).At(x, y, channel));
        SoftnessFinding whole = Restorer.MeasureSoftness(photo);
        Assert.IsFalse(whole.IsThroughout);
        Assert.AreEqual(1.4, KernelShape.Axes(whole.Kernel).Long, 0.35);
        Assert.IsTrue(Restorer.MeasureSoftness(photo, new() { Area = new(100, 0, 160, 200) }).IsThroughout);
    }

    [TestMethod]
    public void ABlurUnderAScannersStripesIsUndoneAndTheyAreNotRaised()
    {
        static Raster Striped(Raster picture) =>
            Draw(260, 200, 3, (x, y, channel) => Math.Clamp(picture.At(x, y, channel) + 0.03f * MathF.Cos(1.9f * x), 0, 1));
        static double Stripes(Raster picture) =>
            Enumerable.Range(0, 260 * 200).Average(at => picture.Plane(1)[at] * Math.Cos(1.9 * (at % 260)));
        Raster scan = Striped(Soft);
        Restoration restoration = Restorer.Deblur(scan, BlurKernel.Gaussian(1.4));
        Assert.Contains("Fine texture", restoration.Assess().Notices.Single());
        Raster restored = restoration.ToRaster();
        Expect.AtLeast(scan.Psnr(Striped(Truth)) + 1, restored.Psnr(Striped(Truth)));
        Assert.AreEqual(1, Stripes(restored) / Stripes(scan), 0.1);
        Assert.Contains("fits only", Restorer.Deblur(scan, BlurKernel.Motion(15, 20)).Assess().Notices[^1]);
    }

    [TestMethod]
    public void NaNIsRefused()
    {
        Raster broken = Flat(60, 60, 0.5f);
        broken.Plane(0)[70] = float.NaN;
        Expect.Refusal("NaN", () => Restorer.MeasureSoftness(broken));
        Expect.Refusal("NaN", () => Restorer.FindBlur(broken));
    }

    [TestMethod]
    public void FewBitsInADeepFileAreMeasuredAlike() =>
        Assert.AreEqual(Restorer.MeasureSoftness(Soft).Sigma, Restorer.MeasureSoftness(Soft.Mapped(own => own / 64)).Sigma, 0.15);

    [TestMethod]
    public void WhatIsSharpPlainOrTooSmallIsLeftAloneWithTheReason()
    {
        foreach (
            (Raster photo, string reason) in new[]
            {
                (Truth.Noisy(2), "No softness"),
                (Flat(100, 100, 0.4f), "No softness"),
                (Soft.Read(new(0, 0, 200, Side - 1)), "too small"),
            }
        )
        {
            Assessment assessment = Restorer.UndoSoftness(photo).Assess();
            Assert.IsTrue(assessment.LeavesUnchanged);
            Assert.Contains(reason, assessment.Notices.Single());
        }
    }

    [TestMethod]
    public void TransparentPixelsHaveNoSay()
    {
        string Measured(Raster hidden) =>
            Restorer
                .MeasureSoftness(Draw(260, 200, 3, (x, y, _) => (x < 90 ? hidden : Soft).At(x, y), (x, _) => x < 90 ? 0 : 1))
                .Description;
        Assert.IsNotNull(Measured(Truth));
        Assert.AreEqual(Measured(Soft), Measured(Truth));
    }

    private static Raster Through(BlurKernel lens) => Truth.Light().Blurred(lens).Shown().Noisy(1.5).InEightBits();
}
