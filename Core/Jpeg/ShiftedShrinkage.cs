using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Jpeg;

/// <summary>
/// The classic remedy (Nosratinia 2001): on other grids, blocks and ringing are cosines that are small beside their steps.
/// </summary>
internal static class ShiftedShrinkage
{
    /// <summary>A cosine of this share of its step loses half.</summary>
    private const float HalfLost = 0.3f;

    /// <summary>What to take from a plane of whole blocks: the mean over eight grids, no two with a line in common.</summary>
    public static Matrix Excess(Matrix plane, StepTable table, Job job)
    {
        var frame = new Region(0, 0, plane.Columns, plane.Rows);
        Matrix padded = Resampling.Extend(plane, frame, frame.Grow(Blocks.Side)),
            excess = padded.Blank();
        float[] limits = [0, .. table.Steps[1..].Select(step => MathF.Pow(HalfLost * step / byte.MaxValue, 4))];
        Matrix cosines = plane.Blank(padded.Columns / Blocks.Side, limits.Length);
        for (int top = 0; top < Blocks.Side; top++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            foreach (int[] corners in Blocks.Corners(padded, (3 * top + 2) % Blocks.Side, top).Chunk(cosines.Rows))
            {
                Blocks.Transform(padded, corners, cosines);
                KeepSmall(cosines, limits);
                Blocks.Add(cosines, 1f / Blocks.Side, corners, excess);
            }
        }
        return excess.Crop(Blocks.Side, Blocks.Side, plane.Rows, plane.Columns);
    }

    [MethodImpl(Compile.Hot)]
    private static void KeepSmall(Matrix cosines, Span<float> fourthPowers)
    {
        Span<Vector<float>> limits = Vectors.Of(fourthPowers);
        for (int block = 0; block < cosines.Rows; block++)
        {
            Span<Vector<float>> row = Vectors.Of(cosines.Row(block));
            for (int i = 0; i < row.Length; i++)
                row[i] *= limits[i] / (limits[i] + row[i] * row[i] * row[i] * row[i] + new Vector<float>(1e-20f));
        }
    }
}
