using PatchRestore.Deblurring.Estimation;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class CalibrationTests
{
    private static readonly BlurKernel Disc = BlurKernel.Disc(3);

    private static Capture CaptureOf(Raster blurred, BlurKernel kernel, KernelOrigin origin = null)
    {
        var givens = new Givens(BlurredLight.Auto, ToneCurve.Srgb, Noise: null, PatchDictionary.Bundled);
        var calibration = new Calibration(PhotoMeasurements.Of(blurred, new Job(2)), givens, origin, new Job(2));
        return calibration.Run(blurred, Region.Of(blurred), kernel).Deconvolution.Capture;
    }

    [TestMethod]
    [DataRow(2.0)]
    [DataRow(10.0)]
    public void NoiseIsEstimatedWithinAFifth(double level) =>
        Assert.AreEqual(level, 255 * CaptureOf(Coffee(200, 200).Blurred(Disc).Noisy(level), Disc).Noise, level / 5);

    [TestMethod]
    public void AFreeFormIsTrustedLessThanAFittedShape()
    {
        Raster blurred = Coffee(200, 200).Blurred(Disc).Noisy(1);
        float given = CaptureOf(blurred, Disc).Noise;
        Assert.AreEqual(given, CaptureOf(blurred, Disc, new(IsFreeForm: false, LightLead: 0)).Noise);
        Expect.AtLeast(1.4 * given, CaptureOf(blurred, Disc, new(IsFreeForm: true, LightLead: 0)).Noise);
    }

    [TestMethod]
    public void TheSearchHasASayInTheLight()
    {
        Raster blurred = Coffee(200, 200).Blurred(Disc).Noisy(2);
        Assert.IsNull(CaptureOf(blurred, Disc, new(IsFreeForm: true, LightLead: -0.1)).Curve);
        Assert.IsNotNull(CaptureOf(blurred, Disc, new(IsFreeForm: true, LightLead: 0.3)).Curve);
    }
}
