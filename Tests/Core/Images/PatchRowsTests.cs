using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public class PatchRowsTests
{
    private readonly Random random = new(1);

    [TestMethod]
    public void ScatteringGatheredPatchesGivesThemBackLessTheirMean()
    {
        for (int side = 4; side <= 8; side++)
        {
            Matrix image = RandomMatrix(10, 10, random),
                rows = new(1, side * side),
                back = image.Blank();
            PatchRows.Gather(image, [image.Stride + 2], side, rows);
            PatchRows.Scatter(rows, 2, [image.Stride + 2], side, back);
            double mean = Enumerable.Range(0, side * side).Average(i => image[1 + i / side, 2 + i % side]);
            for (int y = 0; y < 10; y++)
                for (int x = 0; x < 10; x++)
                    Assert.AreEqual(
                        y >= 1 && y <= side && x >= 2 && x < 2 + side ? 2 * (image[y, x] - mean) : 0, back[y, x], 1e-5
                    );
        }
    }
}
