using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Finishing;

/// <summary>
/// How much of some detail a kernel holds for: the finish's belief, weighed by the edges. Any kernel fits a plain sky.
/// </summary>
internal readonly record struct Coverage(double Fitted, double Detail)
{
    private const int Gap = 2; // Over which edges are taken, so that noise counts for little.

    /// <summary>The share up to which no pixel is judged more kindly, and the log odds that each gains where all fits.</summary>
    private const float NeutralShare = 0.4f,
        MostConfidence = 4.2f;

    /// <summary>From 0 to 1.</summary>
    public double Share => Detail > 0 ? Fitted / Detail : 1;

    public static Coverage operator +(Coverage a, Coverage b) => new(a.Fitted + b.Fitted, a.Detail + b.Detail);

    /// <summary>Deblurs a canvas, which is used up, to see where the kernel holds.</summary>
    [MethodImpl(Compile.Hot)]
    public static Coverage Of(Canvas canvas, DeblurFilter filter, PatchDictionary dictionary, Job job)
    {
        Planes recovery = filter.Recover(canvas, dictionary, refine: false, job);
        Matrix green = Resampling.BoxMean(canvas.Cut(canvas.Colours[recovery.Length / 3], canvas.Seen), 1),
            belief = LearnedFinish.Apply(canvas, recovery, filter, isRefined: false, job);
        var sum = default(Coverage);
        for (int y = 1 + Gap; y < belief.Rows - 1; y++)
        {
            for (int x = 1 + Gap; x < belief.Columns - 1; x++)
            {
                float edge = float.Hypot(green[y, x] - green[y - Gap, x], green[y, x] - green[y, x - Gap]);
                sum += new Coverage(belief[y - 1, x - 1] * edge, edge);
            }
        }
        return sum;
    }

    /// <summary>The log odds that a share adds to those of each pixel.</summary>
    public static float Confidence(double share) =>
        MostConfidence * (float)Math.Max(0, (share - NeutralShare) / (1 - NeutralShare));
}
