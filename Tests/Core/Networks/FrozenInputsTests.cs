using PatchRestore.Deblurring.Estimation;
using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Deblurring.Finish;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Denoising;
using PatchRestore.Dust;
using PatchRestore.Dust.Decision;
using PatchRestore.Dust.Scratches;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>
/// Core itself feeds these networks' trainers. Each fingerprint is what a network was given when it was trained. If one moves,
/// train again, and then record the new one.
/// </summary>
[TestClass]
[TestCategory(Expect.Numeric)]
public class FrozenInputsTests
{
    private static readonly Job Job = new(1);

    [TestMethod]
    public void DenoisingsFinishSeesTheRecoveryThatItLearnedFrom()
    {
        Raster noisy = Coffee(128, 96).Grainy(value => 9 - 5 * value);
        var filter = DenoiseFilter.For(noisy, new(), Job);
        Region frame = Region.Of(noisy),
            place = frame.Grow(filter.Rim.X);
        var canvas = new Canvas(noisy, place, frame);
        Planes recovered = filter.Recover(canvas, PatchDictionary.Bundled, refine: false, Job);
        Matrix[] inputs = filter.Finish(isRefined: false).Describe(canvas.Colours, recovered, .., frame.Within(place)).Inputs;
        AssertMatches(
            [0.714, 0.331, 0.315, 0.749, 0.256, 0.137, 0.387, 0.338, 0.077, 0.186, 0.219, 0, 0.298, 0],
            inputs.Select(plane => Raster.From(plane).Values())
        );
    }

    [TestMethod]
    public void DeblurringsFinishSeesTheRecoveryThatItLearnedFrom()
    {
        var disc = BlurKernel.Disc(3);
        Raster photo = Coffee(128, 96).Light().Blurred(disc).Shown().Noisy(2);
        Region frame = Region.Of(photo);
        var givens = new Givens(BlurredLight.Linear, ToneCurve.Srgb, Noise: null, PatchDictionary.Bundled);
        var calibration = new Calibration(PhotoMeasurements.Of(photo, Job), givens, origin: null, Job);
        Deconvolution deconvolution = calibration.Run(photo, frame, disc).Deconvolution;
        Canvas canvas = deconvolution.CanvasAround(photo, frame);
        Planes recovered = deconvolution.Recover(canvas, givens.Dictionary, adapts: false, stopsEarly: true, Job);
        Matrix[] inputs = new FinishInputs(canvas, recovered, new(deconvolution), isRefined: false, Job).Planes([0, 1, 2], frame);
        AssertMatches(
            [1.531, 0.992, 1.084, 0.321, 0.407, 0.415, 0.704, 0.474, 0.869, 0.594, 0.707],
            inputs.Select(plane => Raster.From(plane).Values())
        );
    }

    [TestMethod]
    public void TheDecisionOnShakeSeesTheTrialThatItWasFittedOn()
    {
        Raster photo = Coffee(260, 200).Blurred(BlurKernel.Motion(11, 30)).Noisy(2);
        var search = BlurSearch.In(photo, Region.Of(photo), ToneCurve.Srgb, Job);
        float[] measurements = ExpectedGain.Of(search.Run(31, Job), search, Job).Measurements;
        AssertMatches(
            [
                1, 1, 0.999, 1, 0.181, 0.584, 0.5, 0, 3.396, 1.822, 0.392, 3.332, 3.309, 0, 0.251, 0.441, 0.914, 0, 1.253, 0.088,
                0.355,
            ],
            measurements.Chunk(1)
        );
    }

    [TestMethod]
    public void TheDecisionOnScratchesSeesTheEvidenceThatItWasFittedOn()
    {
        Raster scan = DustyScans.Clean(384, 272).Veiled(0.96f, (x, y) => 0.2 * Math.Exp(-Math.Pow(y - 60 - 0.004 * x, 2) / 2.4));
        TransportScratch[] lines = ScratchSearch.Find(new Overview(scan, Job).View, Region.Of(scan), Job);
        AssertMatches(
            [1, 1.742, 4.215, 3.178, 1, 1.5, 0.009, 2.073, 1.545, 0.978, 0, 0, 0, 0],
            ScratchDecision.Evidence(lines.Single(), lines, Region.Of(scan)).Chunk(1)
        );
    }

    [TestMethod]
    public void TheDecisionOnCracksSeesTheEvidenceThatItWasFittedOn()
    {
        Raster print = CrackTests.Cracked;
        AssertMatches(
            [
                0, 6.595, 2.864, 1.645, 0.705, 2.428, 0.415, 0.564, 0.321, 2.19, 7.625, 9.5, 8.539, 0, 1, 2.171, 0, 0.138, 0,
                1.956, 0, 3.526, 3.526, 3.526, 3.515, 0, 6.456, 2.747, 1.539, 0.683, 2.355, 0.404, 0.501, 0.006, 2.179,
                6.696, 6.695, 6.695, 6.692, 0, 0, 0, 0, 0.198, 0.955, 0.189, 0.835, 3.82, 3.397, 0.213, 0.343, 0.414, 0.512,
                2.74, 1.688, 0.857, 11.038, 1,
            ],
            Evidence(MarkSurvey.OfCracksAndSpots(new(print, Job), Region.Of(print), Job))
        );
    }

    [TestMethod]
    public void TheDecisionOnDustSeesTheEvidenceThatItWasFittedOn()
    {
        Raster print = CrackTests.Cracked;
        AssertMatches(
            [
                0, 3.7, 6.128, 2.197, 0.713, 2.624, 0.424, 0.545, 0.219, 1.759, 6.3, 6.3, 8.326, 0, 1, 1.972, 0.693, 0.26, 0,
                0.138, 0, 1.227, 0.95, 0.756, 0.554, 0, 2.539, 4.364, 1.723, 0.886, 2.473, 0.373, 0.426, 0.14, 1.892, 6.138,
                6.138, 6.131, 6.131, 0.438, 0.056, 0.008, 0, 0.674, 0.501, 0.064, 0.545, 3.82, 3.397, 0.213, 0.343, 0.414,
                0.512, 2.74, 1.688, 0.857, 11.038, 1,
            ],
            Evidence(MarkSurvey.OfDust(new(print, Job), Region.Of(print), sizes: 1, Job))
        );
    }

    private static IEnumerable<float[]> Evidence(MarkSurvey survey)
    {
        float[][] rows =
            [.. survey.Suspects.Where(it => it.Mark.Odds > 1.2f).Select(it => it.Own.Concat(it.Photo.All).ToArray())];
        return rows[0].Select((_, at) => Array.ConvertAll(rows, row => row[at]));
    }

    /// <summary>The fingerprint is each input's root mean square.</summary>
    private static void AssertMatches(double[] fingerprint, IEnumerable<float[]> inputs)
    {
        double[] now = [.. inputs.Select(values => Math.Sqrt(values.Average(value => value * value)))];
        string message = $"It is now {string.Join(", ", now.Select(size => FormattableString.Invariant($"{size:0.###}")))}.";
        Assert.HasCount(fingerprint.Length, now, message);
        Expect.AtMost(0.02, fingerprint.Zip(now, (then, size) => Math.Abs(size - then) / (then + 0.1)).Max(), message);
    }
}
