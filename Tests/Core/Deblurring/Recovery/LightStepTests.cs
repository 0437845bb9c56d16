using PatchRestore.Deblurring.Recovery;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
[TestCategory(Expect.Numeric)]
public class LightStepTests
{
    private const float Toe = 0.04f,
        Mu = 0.3f,
        Kept = 0.8f;

    private static readonly double[][] Opponents =
    [
        [1 / Math.Sqrt(3), 1 / Math.Sqrt(3), 1 / Math.Sqrt(3)],
        [1 / Math.Sqrt(2), 0, -1 / Math.Sqrt(2)],
        [1 / Math.Sqrt(6), -2 / Math.Sqrt(6), 1 / Math.Sqrt(6)],
    ];

    [TestMethod]
    [DataRow(1)]
    [DataRow(3)]
    [DataRow(4)]
    public void TheStepMinimisesItsLinearisedCost(int channels)
    {
        var random = new Random(1);
        Matrix[] Draw(Func<float, float> shape) =>
            [.. Enumerable.Range(0, channels).Select(_ => RandomMatrix(2, 21, random).Map(shape))];
        Matrix[] x = Draw(Math.Abs),
            g = Draw(Math.Abs),
            z = Draw(_ => 2 * random.NextSingle()), // Some is beyond what the prior sees.
            targets = Draw(value => value),
            newG = Array.ConvertAll(g, plane => plane.Clone()),
            newZ = Array.ConvertAll(z, plane => plane.Clone());
        float[] penalties = new[] { 0.5f, 2, 2, 0.5f }[..channels];
        new LightStep(Toe, targets, penalties, Mu, Draw(_ => -100)) { Kept = Kept, Proposes = true }.Run(x, newG, 1, 1, newZ);

        double Mixing(int opponent, int colour) =>
            channels > 1 && opponent < 3 && colour < 3 ? Opponents[opponent][colour] : opponent == colour ? 1 : 0;
        int[] all = [.. Enumerable.Range(0, channels)];
        for (int at = 0; at < 21; at++)
        {
            double Root(int c) => Math.Sqrt(z[c][1, at] * (1 + 2 * Toe) + Toe * Toe);
            double Slope(int c) => Root(c) - Toe < 1.15 ? (0.5 + Toe) / Root(c) : 0;
            double Shown(int c) => Math.Min(1.15, Root(c) - Toe) + Slope(c) * (newZ[c][1, at] - z[c][1, at]);
            double Force(int o) => penalties[o] * (all.Sum(c => Mixing(o, c) * Shown(c)) - targets[o][1, at]);
            foreach (int c in all)
            {
                double estimate = x[c][1, at],
                    gap = Kept * (estimate - g[c][1, at]),
                    gradient = Slope(c) * all.Sum(o => Mixing(o, c) * Force(o)) + Mu * (newZ[c][1, at] - estimate - gap);
                Assert.AreEqual(0, gradient, 1e-4);
                Assert.AreEqual(estimate - gap + Solver.Relaxation * (newZ[c][1, at] - estimate), newG[c][1, at], 1e-4);
                Assert.AreEqual(z[c][0, at], newZ[c][0, at]);
            }
        }
    }
}
