using PatchRestore.Inpainting.Thin;
using PatchRestore.Numerics.Algebra;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public class PatchStatisticsTests
{
    private readonly Random random = new(1);

    [TestMethod]
    public void SimilarPatchesRefillALonePixelAtEveryDistanceFromTheFrame()
    {
        Raster photo = Coffee(48, 48).Noisy(5);
        for (int at = 0; at < 48; at++)
        {
            (int left, int top) = (at, 5 * at % 48);
            Mask hole = photo.Marks((x, y) => (x, y) == (left, top));
            float Filled(Adaptation adaptation) =>
                Restorer.Inpaint(photo, hole, new() { Adaptation = adaptation, Grain = 0, TakesOnePass = true })
                    .ToRaster()
                    .At(left, top);
            Assert.AreNotEqual(Filled(Adaptation.None), Filled(Adaptation.SimilarPatches), $"At {left}, {top}");
        }
    }

    [TestMethod]
    [DynamicData(nameof(Expect.RegisterWidths), typeof(Expect))]
    public void PatchSumsAndDeviationsMatchTheirDefinitions(int bits)
    {
        foreach (int side in new[] { 8, 12 })
        {
            Matrix image = RandomMatrix(20, 20, random),
                brightness = RandomMatrix(1, side * side, random),
                sum = new(side, side),
                rows = new(3, side * side);
            int[] corners = [0, 3 * image.Stride + 5, 8 * image.Stride + 8];
            float[] weights = [0.5f, 0.3f, 0.2f],
                mean = new float[side * side];
            float Pixel(int patch, int i) => image.All[corners[patch] + i / side * image.Stride + i % side];

            Expect.RunAt(bits, new WeightedPatchSum(image, corners, weights, sum));
            sum.CopyTo(mean);
            Expect.RunAt(bits, new PatchDeviations(image, corners, weights, side, mean, brightness.All, rows));
            for (int i = 0; i < mean.Length; i++)
                Assert.AreEqual(Enumerable.Range(0, 3).Sum(patch => weights[patch] * Pixel(patch, i)), mean[i], 1e-5);
            for (int patch = 0; patch < 3; patch++)
            {
                float level = Enumerable.Range(0, mean.Length).Sum(i => (Pixel(patch, i) - mean[i]) * brightness[0, i]);
                for (int i = 0; i < mean.Length; i++)
                    Assert.AreEqual(Math.Sqrt(weights[patch]) * (Pixel(patch, i) - mean[i] - level), rows[patch, i], 1e-4);
            }
        }
    }
}
