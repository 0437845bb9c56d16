using PatchRestore.Dust;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public sealed class LayerTests
{
    [TestMethod]
    public void ConvolutionMatchesItsDefinition()
    {
        const int Height = 4,
            Width = 19;
        var random = new Random(1);
        Half[] weights = [.. Enumerable.Range(0, 5 * 3 * 9 + 5).Select(_ => (Half)(random.NextSingle() - 0.5f))];
        using var reader = new BinaryReader(new MemoryStream([.. weights.SelectMany(weight => BitConverter.GetBytes(weight))]));
        var input = new FeatureMap(Height, Width, 3, null);
        for (int at = 0; at < 3 * Height * Width; at++)
            input.Row(at / Width % Height, at / Width / Height)[at % Width] = random.NextSingle();

        FeatureMap output = new Convolution(reader, 3, 5).Apply(input, default);
        for (int at = 0; at < 5 * Height * Width; at++)
        {
            (int x, int y, int channel) = (at % Width, at / Width % Height, at / Width / Height);
            float sum = (float)weights[5 * 27 + channel];
            for (int tap = 0; tap < 27; tap++)
                if ((x + tap % 3 - 1, y + tap / 3 % 3 - 1) is ( >= 0 and < Width and int column, >= 0 and < Height and int row))
                    sum += (float)weights[27 * channel + tap] * input.Row(row, tap / 9)[column];
            Assert.AreEqual(Math.Max(0, sum), output.Row(y, channel)[x], 1e-5);
            Assert.AreEqual(0, output.PaddedRow(y, channel)[Width]);
        }
    }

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
