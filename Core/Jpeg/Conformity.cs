using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Jpeg;

/// <summary>
/// Tells which blocks of a picture are a given JPEG. Their cosines lie near multiples of the steps. Those of the text beside it
/// lie anywhere between.
/// </summary>
internal static class Conformity
{
    /// <summary>How many blocks around each have a say, since a single one can conform by chance.</summary>
    private const int Radius = 2;

    /// <summary>The sums of votes from which a block is repaired at all, and fully.</summary>
    private const float Shut = -1.5f,
        Open = -0.5f;

    /// <summary>From 0 to 1 at each pixel of a luma of whole blocks.</summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix Of(Matrix luma, StepTable table)
    {
        Matrix cosines = Blocks.Cosines(luma, Blocks.Corners(luma, 0, 0)),
            votes = luma.Blank(luma.Rows / Blocks.Side, luma.Columns / Blocks.Side),
            shares = luma.Blank();
        for (int block = 0; block < cosines.Rows; block++)
        {
            cosines[block, 0] = 0;
            votes[block / votes.Columns, block % votes.Columns] = Vote(cosines.Row(block), table.Steps);
        }
        Matrix sums = Resampling.BoxMean(votes, Radius);
        Vectors.Scale((2 * Radius + 1) * (2 * Radius + 1), sums.All);
        for (int y = 0; y < luma.Rows; y++)
            for (int x = 0; x < luma.Columns; x++)
                shares[y, x] = Math.Clamp((sums[y / Blocks.Side, x / Blocks.Side] - Shut) / (Open - Shut), 0, 1);
        return shares;
    }

    /// <summary>
    /// From -1 to 1: the cosines that lie near a multiple of their step, less the others. Those near zero, and steps as fine as
    /// rounding, tell nothing.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static float Vote(Span<float> cosines, float[] table)
    {
        Span<Vector<float>> values = Vectors.Of(cosines),
            steps = Vectors.Of(table.AsSpan());
        Vector<float> votes = default;
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> multiple = Vector.Abs(values[i]) * byte.MaxValue / steps[i],
                miss = Vector.Abs(multiple - Vector.Round(multiple)),
                counts = Vector.GreaterThan<float>(multiple, new(0.4f)) & Vector.GreaterThan<float>(steps[i], new(4));
            Vector<float> isNear = Vector.LessThan<float>(miss, new(0.2f));
            votes += counts & Vector.ConditionalSelect(isNear, Vector<float>.One, -Vector<float>.One);
        }
        return Math.Clamp(Vector.Sum(votes), -1, 1);
    }
}
