using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public class ResamplingTests
{
    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(6, 32)]
    [DataRow(7, 19)]
    public void HalvingAveragesTheKnownPixelsAndReadsNoOthers(int rows, int columns)
    {
        var random = new Random(1);
        Matrix known = new Matrix(rows, columns).Filled(1),
            image = known.Filled(float.NaN);
        List<(int Y, int X, float Value)> pixels = [];
        for (int y = 0; y < rows; y++)
            for (int x = 0; x < columns; x++)
                if ((known[y, x] = random.Next(2)) == 1)
                    pixels.Add((y, x, image[y, x] = random.NextSingle()));

        Matrix half = Resampling.Halve(image, known);
        var blocks = pixels.ToLookup(pixel => (pixel.Y / 2, pixel.X / 2), pixel => pixel.Value);
        for (int y = 0; y < (rows + 1) / 2; y++)
            for (int x = 0; x < (columns + 1) / 2; x++)
                Assert.AreEqual(blocks[(y, x)].DefaultIfEmpty().Average(), half[y, x], 1e-6f);
    }
}
