using PatchRestore.Camera;
using PatchRestore.Denoising;
using PatchRestore.Dust;
using PatchRestore.Dust.Prints;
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
    public void TheDecisionOnCracksSeesTheEvidenceThatItWasFittedOn()
    {
        Raster print = CrackTests.Cracked;
        var survey = PrintSurvey.Of(ScanView.Of(print, new PhotoSample(print, Job)), Region.Of(print), Job);
        float[][] rows = [.. survey.Suspects.Where(suspect => suspect.Mark.Odds > 1.5f).Select(suspect => suspect.Evidence)];
        AssertMatches(
            [
                0, 6.115, 6.803, 8.507, 2.773, 1.701, 8.499, 0.896, 2.181, 1.414, 1.05, 6.707,
                2.833, 6.658, 6.663, 2.773, 6.658, 3.84, 3.403, 0.212, 0.465, 2.719, 2.76,
            ],
            rows[0].Select((_, at) => Array.ConvertAll(rows, row => row[at]))
        );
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
