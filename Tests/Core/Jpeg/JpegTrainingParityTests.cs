using PatchRestore.Execution;
using PatchRestore.Jpeg;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Tests;

/// <summary>Training/specimen.py writes the specimen. A failure here means that the weights have gone stale.</summary>
[TestClass]
[TestCategory(Expect.Numeric)]
public class JpegTrainingParityTests
{
    [TestMethod]
    public void TheNetworksInputsAreTheTrainers()
    {
        const int Side = 80;
        float[] pixels = NetworkTests.Floats("jpeg-picture.bin"),
            expected = NetworkTests.Floats("jpeg-planes.bin");
        Matrix[] rgb = [.. pixels.Chunk(Side * Side).Select(plane => Matrix.From(plane, Side, Side))];
        var standard = StepTable.OfLuma(new int?[64]);
        var stored = new Quantisation((0, 0), standard, StepTable.OfChroma(new int?[64], standard), new(2, 2, true));
        Matrix[] planes = RepairNetwork.Inputs(YCbCr.FromRgb(rgb), new(0, 0, Side, Side), stored, new Job(1));
        float[] actual = [.. planes.SelectMany(plane => Raster.From(plane.Crop(16, 16, 32, 32)).Values())];
        Assert.HasCount(expected.Length, actual);
        Expect.AtMost(0.01, expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max());
    }
}
