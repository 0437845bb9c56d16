using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace PatchRestore.Benchmarks;

/// <summary>The synthetic test of section 4.1: signals of length 36, each mixed from a few random atoms.</summary>
internal static class PlantedDictionary
{
    private const int Length = 36;

    /// <summary>The percentage of the planted atoms that some learned atom matches with a cosine of 0.99.</summary>
    public static double RecoveryRate(int atoms, int samples, int used, int run)
    {
        var normal = new Normal(0, 1, new Random(run));
        Matrix<float> planted = CreateMatrix.Random<float>(Length, atoms, normal).NormalizeColumns(2);
        Matrix<float> codes = CreateMatrix.Dense<float>(atoms, samples);
        for (int sample = 0; sample < samples; sample++)
            foreach (int atom in Combinatorics.GenerateVariation(atoms, used, normal.RandomSource))
                codes[atom, sample] = (float)normal.Sample();

        // Another seed than the data's, or learning would start from the planted atoms.
        float[] found = SparseModel.LearnAtoms(
            (planted * codes).ToColumnMajorArray(),
            Length,
            atoms,
            0.5 / Math.Sqrt(Length),
            seed: 1000 + run
        );
        Matrix<float> cosines = planted.TransposeThisAndMultiply(CreateMatrix.Dense(Length, atoms, found).NormalizeColumns(2));
        return 100.0 * cosines.EnumerateRows().Count(row => row.AbsoluteMaximum() >= 0.99) / atoms;
    }
}
