using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public sealed class MorphologyTests
{
    [TestMethod]
    public void TopHatsKeepWhatIsNarrowAndDropEdges()
    {
        var plane = new Matrix(12, 21);
        for (int y = 0; y < 12; y++)
            plane.Row(y)[10..].Fill(1);
        (plane[5, 3], plane[6, 20]) = (0.5f, 0.25f);
        Matrix peaks = Morphology.Peaks(plane, 2),
            pits = Morphology.Pits(plane, 2);
        Assert.AreEqual((0.5f, 0.75f), (peaks[5, 3], pits[6, 20]));
        Assert.AreEqual(1.25, (peaks.Mean() + pits.Mean()) * 12 * 21, 1e-6);
    }
}
