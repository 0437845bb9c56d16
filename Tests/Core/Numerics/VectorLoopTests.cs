using MathNet.Numerics.LinearAlgebra;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>Each vector loop, at each register width, against a scalar oracle.</summary>
[TestClass]
[TestCategory(Expect.Numeric)]
public class VectorLoopTests
{
    private readonly Random random = new(1);

    public static IEnumerable<int> Widths => [512, 256, 128, 32];

    [TestMethod]
    [DynamicData(nameof(Widths))]
    public void ProductsAreRightAtEverySize(int bits)
    {
        for (int columns = 1; columns <= 100; columns++)
        {
            (int rows, int inner, bool accumulate, bool transposed) = (
                1 + columns % 9,
                1 + columns % 7,
                columns % 2 == 0,
                columns % 3 == 0
            );
            Matrix a = RandomMatrix(rows, inner, random),
                b = RandomMatrix(inner, columns, random),
                before = RandomMatrix(rows, columns, random);
            Matrix c = before.Clone();
            Expect.RunAt(
                bits,
                new MatrixProduct(transposed ? a.Transposed().View.Transposed : a.View, b.View, c.View, accumulate)
            );
            for (int i = 0; i < rows; i++)
                for (int j = 0; j < columns; j++)
                    Assert.AreEqual(
                        (accumulate ? before[i, j] : 0) + Enumerable.Range(0, inner).Sum(k => a[i, k] * b[k, j]),
                        c[i, j],
                        1e-5
                    );
        }
    }

    [TestMethod]
    [DynamicData(nameof(Widths))]
    public void EliminationGivesQuadraticForms(int bits)
    {
        foreach (int size in new[] { 1, 2, 5, 16, 17, 36, 70 })
        {
            // With b = A x, b' inv(A) b is b'x.
            Matrix factor = RandomMatrix(size, size, random),
                x = RandomMatrix(1, size, random),
                system = new(size, size + 1);
            double expected = 0;
            for (int i = 0; i < size; i++)
            {
                for (int j = 0; j < size; j++)
                {
                    system[i, j] = (i == j ? 1 : 0) + Enumerable.Range(0, size).Sum(k => factor[i, k] * factor[j, k]);
                    system[i, size] += system[i, j] * x[0, j];
                }
                expected += system[i, size] * x[0, i];
            }
            Expect.RunAt(bits, new Cholesky(system.View));
            Assert.AreEqual(expected, Enumerable.Range(0, size).Sum(i => system[i, size] * system[i, size]), 1e-4 * expected);
        }
    }

    [TestMethod]
    [DynamicData(nameof(Widths))]
    public void SparseCodingFollowsTheDenseAdmmStep(int bits) => CheckSparseCoding(bits, float.PositiveInfinity);

    [TestMethod]
    [DynamicData(nameof(Widths))]
    public void AKneeShrinksLargeCodesLess(int bits) => CheckSparseCoding(bits, 0.1f);

    private void CheckSparseCoding(int bits, float knee)
    {
        const int Patches = 35;
        const float Threshold = 0.05f,
            A = SparseCodingStep.Relaxation;
        CodingTables tables = PatchDictionary.Dct.Tables;
        var d = CreateMatrix.Dense<double>(64, tables.Atoms.Rows, (pixel, atom) => tables.Atoms[atom, pixel]);
        var m = (d * d.Transpose() + CreateMatrix.DenseIdentity<double>(64)).Inverse();
        Matrix x = RandomMatrix(8, 8 * Patches, random),
            g = RandomMatrix(8, 8 * Patches, random),
            start = g.Clone();
        Matrix codes = new(Patches, d.ColumnCount),
            synthesis = new(Patches, 64);
        int[] corners = [.. Enumerable.Range(0, Patches).Select(patch => 8 * patch)];
        for (int step = 0; step < 3; step++)
            Expect.RunAt(bits, new SparseCodingStep(tables, Threshold, knee, corners, codes.View, synthesis.View, x, g));

        double limit = Threshold * tables.Weights[0, 0];
        double Shrink(double size) => size <= limit ? 0 : size - limit / (1 + (size - limit) / knee);
        foreach (int corner in corners)
        {
            var Patch = (Matrix image) => CreateVector.Dense<double>(64, i => image[i / 8, corner + i % 8]);
            var (image, u, s) = (Patch(x), Patch(start) - Patch(x), d.Row(0) * 0);
            for (int step = 0; step < 3; step++)
            {
                var z = s.Map(value => Math.Sign(value) * Shrink(Math.Abs(value)));
                var (p, q) = (image - u, z - (s - z));
                var r = m * (p - p.Average() - d * q);
                s = A * (q + d.TransposeThisAndMultiply(r)) + (1 - A) * z + (s - z);
                u += A * (p - r) + (1 - A) * image - image;
            }
            Expect.AtMost(1e-4, (image + u - Patch(g)).InfinityNorm());
            Expect.AtLeast(Threshold, s.InfinityNorm());
        }
    }

    [TestMethod]
    [DynamicData(nameof(Widths))]
    public void SparseProductsMatchDenseOnes(int bits)
    {
        Matrix samples = RandomMatrix(6, 36, random),
            atoms = RandomMatrix(72, 36, random),
            codes = RandomMatrix(6, 72, random);
        for (int row = 0; row < 6; row++)
            for (int atom = 0; atom < 72; atom++)
                codes[row, atom] *= atom % (1 + 7 * row) == 0 ? 1 : 0;
        Matrix residuals = samples.Blank(),
            gram = new(72, 72),
            correlation = atoms.Blank();
        Expect.RunAt(bits, new SparseFit(samples.View, codes.View, atoms, residuals.View, gram, correlation));
        gram.MirrorUpperTriangle();
        for (int i = 0; i < 72; i++)
        {
            for (int j = 0; j < 36; j++)
            {
                Assert.AreEqual(
                    samples[i % 6, j] - Enumerable.Range(0, 72).Sum(k => codes[i % 6, k] * atoms[k, j]),
                    residuals[i % 6, j],
                    1e-5
                );
                Assert.AreEqual(Enumerable.Range(0, 6).Sum(k => codes[k, i] * codes[k, 2 * j]), gram[i, 2 * j], 1e-5);
                Assert.AreEqual(Enumerable.Range(0, 6).Sum(k => codes[k, i] * samples[k, j]), correlation[i, j], 1e-5);
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Widths))]
    public void PatchDistancesMatchTheirFormula(int bits)
    {
        Matrix image = RandomMatrix(12, 30, random),
            weights = RandomMatrix(5, 5, random).Map(Math.Abs),
            distances = new(7, 21);
        Expect.RunAt(bits, new PatchDistances(image, 3 * image.Stride + 4, weights.View, 0.7f, image.Stride + 5, distances.View));
        for (int y = 0; y < 7; y++)
        {
            for (int x = 0; x < 21; x++)
            {
                double Sum(int power) =>
                    Enumerable
                        .Range(0, 25)
                        .Sum(i =>
                            weights[i / 5, i % 5]
                            * Math.Pow(image[1 + y + i / 5, 5 + x + i % 5] - image[3 + i / 5, 4 + i % 5], power)
                        );
                Assert.AreEqual(Sum(2) - 0.7 * Sum(1) * Sum(1) / Sum(0), distances[y, x], 1e-5);
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Widths))]
    public void RankingFindsTheSmallestEvenAmongTies(int bits)
    {
        foreach (int levels in new[] { 1, 3, 1000 })
        {
            foreach (int wanted in new[] { 1, 7, 64, 120 })
            {
                float[] values =
                [
                    .. Enumerable.Range(0, 160).Select(i => i % 4 == 3 ? float.PositiveInfinity : random.Next(levels)),
                ];
                int[] chosen = new int[wanted];
                Expect.RunAt(bits, new Ranking(values, chosen));
                CollectionAssert.AreEqual(Enumerable.Range(0, 160).OrderBy(i => values[i]).Take(wanted).ToArray(), chosen);
            }
        }
    }

    [TestMethod]
    [DynamicData(nameof(Widths))]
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
                    Assert.AreEqual(y >= 1 && y <= side && x >= 2 && x < 2 + side ? 2 * (image[y, x] - mean) : 0, back[y, x], 1e-5);
        }
    }
}
