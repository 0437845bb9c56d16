using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting.Grain;

/// <summary>
/// Copied texture has grain of its own, but a little too faint: a calm patch fits more places than a lively one. This raises each
/// octave towards what is typical at the rim. Edges, which stand far above that, stay as they are.
/// </summary>
internal static class GrainBoost
{
    private const float MostGain = 1.4f;
    private const int FewPixels = 1 << 18; // For these a workspace is not worth its making.

    /// <param name="fill">Its unknown pixels get grain.</param>
    /// <param name="amount">1 for as much as the surroundings have.</param>
    /// <param name="job">Where to run.</param>
    public static void Apply(Fill fill, float amount, Job job)
    {
        if (amount == 0)
            return;
        (Matrix luma, Matrix known) = (fill.Colours.Luma, fill.Known);
        Workspace? workspace = luma.All.Length > FewPixels ? new() : null;
        Matrix[] octaves = Octaves.Of(luma, job);
        var limits = new GrainLimits(luma, octaves[0], known, job);
        foreach (Matrix octave in octaves)
        {
            workspace?.Reset();
            var logs = new Matrix(luma.Rows, luma.Columns, workspace);
            Octaves.LogSizes(octave, logs, job);
            Matrix around = Octaves.KnownMean(logs, known, [1, 2], job);
            SmoothFill.Apply([around], known, job);
            Matrix wanted = Broadly(around, job),
                own = Broadly(logs, job);
            job.For(luma.Rows, [MethodImpl(Compile.Hot)] (y) =>
            {
                for (int x = 0; x < luma.Columns; x++)
                {
                    if (known[y, x] != 0)
                        continue;
                    float gain = Math.Clamp(MathF.Exp(wanted[y, x] - own[y, x]), 1, MostGain);
                    luma[y, x] += amount * (gain - 1) * limits.GrainOf(octave.Lanes(y, x), x, y)[0];
                }
            });
        }
    }

    /// <summary>The mean within about 10 px.</summary>
    private static Matrix Broadly(Matrix values, Job job) => Octaves.Smooth(values, [1, 2, 4, 8], job);
}
