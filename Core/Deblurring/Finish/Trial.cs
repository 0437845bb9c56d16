using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Finish;

/// <summary>
/// What deblurring does to a window. The sums weigh each pixel by its edges, since any kernel fits a plain sky.
/// </summary>
/// <param name="Detail">The photo's edges.</param>
/// <param name="Fitted">The part of them where the gate is open.</param>
/// <param name="Sharpened">The result's edges.</param>
internal sealed record Trial(EdgeSum Detail, EdgeSum Fitted, EdgeSum Sharpened)
{
    private const int Gap = 2; // Over which edges are taken, so that noise counts for little.

    /// <summary>The share of the detail that the kernel holds for.</summary>
    public double Coverage => Detail.Sizes > 0 ? Fitted.Sizes / Detail.Sizes : 1;

    public static Trial operator +(Trial a, Trial b) => new(a.Detail + b.Detail, a.Fitted + b.Fitted, a.Sharpened + b.Sharpened);

    [MethodImpl(Compile.Hot)]
    public static Trial Of(IImageSource photo, Region window, Deconvolution deconvolution, PatchDictionary dictionary, Job job)
    {
        using WorkspacePool.Lease lease = WorkspacePool.Rent();
        Canvas canvas = deconvolution.CanvasAround(photo, window, lease.Workspace);
        var finish = new LearnedFinish(deconvolution);
        Planes recovery = deconvolution.Recover(canvas, dictionary, adapts: false, stopsEarly: finish.SeesFullSize, job);
        Matrix Green() => Resampling.BoxMean(canvas.Cut(canvas.Colours[recovery.Length / 3], window), 1);
        (Matrix before, Matrix gate, Matrix after) = (Green(), finish.Apply(canvas, recovery, isRefined: false, job), Green());
        (EdgeSum detail, EdgeSum fitted, EdgeSum sharpened) = (default, default, default);
        for (int y = 1 + Gap; y < gate.Rows - 1; y++)
        {
            for (int x = 1 + Gap; x < gate.Columns - 1; x++)
            {
                float edge = Edge(before, y, x);
                detail += EdgeSum.Of(edge);
                fitted += EdgeSum.Of(edge, gate[y - 1, x - 1]);
                sharpened += EdgeSum.Of(Edge(after, y, x));
            }
        }
        return new(detail, fitted, sharpened);
    }

    [MethodImpl(Compile.Inline)]
    private static float Edge(Matrix grey, int y, int x) =>
        new Vector2(grey[y, x] - grey[y - Gap, x], grey[y, x] - grey[y, x - Gap]).Length();
}
