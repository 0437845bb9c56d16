using PatchRestore.Deblurring.Estimation;
using PatchRestore.Deblurring.Finish;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;
using PatchRestore.Tiling;

namespace PatchRestore.Deblurring;

/// <summary>What is done to each tile: recover, adapt, finish.</summary>
/// <param name="Deconvolution">The recovery, under a centred kernel.</param>
/// <param name="Coverage">The share of the photo that the kernel holds for, or null to do without the finish.</param>
internal sealed record DeblurFilter(Deconvolution Deconvolution, double? Coverage = null) : IFilter
{
    /// <summary>How far the kernel as it was given has moved the picture, besides blurring it.</summary>
    public (int X, int Y) Shift { get; init; }

    /// <summary>
    /// A print's surface, which is lifted off and laid back. It would pass for sharpness, or be raised to grit.
    /// </summary>
    public PrintSurface? Surface { get; init; }

    public float Gain => Deconvolution.Capture.Gain;

    public (int X, int Y) Margin => Widened(Deconvolution.Margin);

    public (int X, int Y) Rim => Widened(Deconvolution.Rim);

    public Planes Restore(Canvas canvas, PatchDictionary dictionary, bool refine, Job job)
    {
        MoveBack(canvas);
        Planes? surface = Surface?.Of(canvas, job);
        Add(-1, surface, canvas.Colours);
        Planes result = Coverage is { } coverage
            ? RecoverAndFinish(canvas, new(Deconvolution, coverage), dictionary, refine, job)
            : Deconvolution.Recover(canvas, dictionary, refine, stopsEarly: false, job);
        Add(1, surface, result);
        return result;
    }

    private static void Add(float factor, Planes? addend, Planes sum)
    {
        foreach ((Matrix from, Matrix to) in addend?.Zip(sum) ?? [])
            Vectors.AddScaled(factor, from.All, to.All);
    }

    private Planes RecoverAndFinish(Canvas canvas, LearnedFinish finish, PatchDictionary dictionary, bool adapts, Job job)
    {
        double finishShare = adapts ? 0.1 : 0.3;
        Planes recovery = canvas.Colours.Blank();

        // The finish reuses the solver's memory.
        canvas.WithScratchMemory(() =>
            Add(1, Deconvolution.Recover(canvas, dictionary, adapts, finish.SeesFullSize, job.Part(1 - finishShare)), recovery)
        );
        finish.Apply(canvas, recovery, adapts, job.Part(finishShare));
        return canvas.Colours;
    }

    /// <summary>Before the recovery, since the finish would take a moved picture for a misfit.</summary>
    private void MoveBack(Canvas canvas)
    {
        if (Shift == (0, 0))
            return;
        foreach (Matrix plane in canvas.Colours.Append(canvas.Known))
            plane.Paste(Resampling.Extend(plane, canvas.Place, canvas.Place.Moved(Shift.X, Shift.Y)), 0, 0);
    }

    /// <summary>With room for the shift, and for the surface's blocks to cover every pixel equally often.</summary>
    private (int X, int Y) Widened((int X, int Y) room)
    {
        int block = Surface is null ? 0 : PrintSurface.Side / 2;
        return (room.X + Math.Abs(Shift.X) + block, room.Y + Math.Abs(Shift.Y) + block);
    }
}
