using MathNet.Numerics.LinearAlgebra;
using PatchRestore.Dictionaries;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;
using PatchRestore.Solving.Sparse;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public class SparseCodingStepTests
{
    private readonly Random random = new(1);

    [TestMethod]
    [DynamicData(nameof(Expect.RegisterWidths), typeof(Expect))]
    public void SparseCodingFollowsTheDenseAdmmStep(int bits) => CheckSparseCoding(bits, float.PositiveInfinity);

    [TestMethod]
    [DynamicData(nameof(Expect.RegisterWidths), typeof(Expect))]
    public void AKneeShrinksLargeCodesLess(int bits) => CheckSparseCoding(bits, 0.1f);

    private void CheckSparseCoding(int bits, float knee)
    {
        const int Patches = 35;
        const float Threshold = 0.05f,
            A = Solver.Relaxation;
        CodingTables tables = PatchDictionary.Dct.Tables;
        var d = CreateMatrix.Dense<double>(64, tables.Atoms.Rows, (pixel, atom) => tables.Atoms[atom, pixel]);
        var m = (d * d.Transpose() + CreateMatrix.DenseIdentity<double>(64)).Inverse();
        Matrix x = RandomMatrix(8, 8 * Patches, random),
            g = RandomMatrix(8, 8 * Patches, random),
            start = g.Clone();
        Matrix codes = new(Patches, tables.Analysis.Columns),
            synthesis = new(Patches, 64);
        codes.All.Fill(float.NaN);
        int[] corners = [.. Enumerable.Range(0, Patches).Select(patch => 8 * patch)];
        for (int step = 0; step < 3; step++)
        {
            var coding = new SparseCodingStep(tables, Threshold, knee, corners, codes.View, synthesis.View, x, g);
            Expect.RunAt(bits, coding with { IsFirst = step == 0, IsLast = step == 2 });
        }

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
}
