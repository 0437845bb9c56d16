using PatchRestore.Numerics.Fourier;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public class CosineTransformTests
{
    private const int Side = CosineTransform.Side;

    [TestMethod]
    public unsafe void MatchesTheDefinitionAndInverts()
    {
        var random = new Random(1);
        float[] block = [.. Enumerable.Range(0, Side * Side).Select(_ => random.NextSingle())],
            cosines = new float[block.Length],
            sum = [.. block];
        fixed (float* from = block, transformed = cosines, to = sum)
        {
            CosineTransform.Forward(from, Side, transformed, Side);
            CosineTransform.AddInverse(transformed, Side, weight: 2, to, Side);
        }
        for (int i = 0; i < block.Length; i++)
        {
            (int frequency, int x) = Math.DivRem(i, Side);
            double product = Enumerable.Range(0, Side).Sum(y => block[y * Side + x] * double.CosPi((y + 0.5) * frequency / Side));
            Assert.AreEqual(Math.Sqrt((frequency == 0 ? 1.0 : 2.0) / Side) * product, cosines[i], 1e-5);
            Assert.AreEqual(3 * block[i], sum[i], 1e-5);
        }
    }
}
