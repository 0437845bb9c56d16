using PatchRestore.Dust;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Tests;

/// <summary>Training/specimen.py writes the specimen. A failure here means that the weights have gone stale.</summary>
[TestClass]
[TestCategory(Expect.Numeric)]
public class DustTrainingParityTests
{
    [TestMethod]
    public void TheNetworksInputsAreTheTrainers()
    {
        const int Side = 80;
        float[] expected = NetworkTests.Floats("dust-planes.bin");
        IEnumerable<float[]> planes = NetworkTests.Floats("jpeg-picture.bin").Chunk(Side * Side);
        Matrix[] rgb = [.. planes.Select(plane => Matrix.From(plane, Side, Side))];
        float[] actual = [.. MarkNetwork.Inputs(rgb).SelectMany(plane => Raster.From(plane.Crop(0, 0, 32, 32)).Values())];
        Assert.HasCount(expected.Length, actual);
        Expect.AtMost(0.001, expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max());
    }
}
