using PatchRestore.Camera;
using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Estimation;

/// <summary>
/// A kernel chosen by eye is never exact, and one that is a quarter too large rings worse than the blur. So its size and angle
/// are tried against the photo's spectrum, and corrected where that is clearly likelier.
/// </summary>
internal static class KernelAdjustment
{
    /// <summary>The gain in log likelihood per frequency that a right kernel's variants stay below.</summary>
    private const double Clearly = 0.035;

    /// <summary>Nearer kernels have no zeros at the frequencies that are judged.</summary>
    private const int LeastReach = 3;

    private const float ScaleStep = 1.06f,
        AngleStep = 2;

    /// <summary>A likelier size and angle, or null. One that is too small only leaves some blur, so none is enlarged.</summary>
    public static BlurKernel? Of(BlurKernel kernel, IImageSource photo, Region part, float gain, Job job)
    {
        int reach = Math.Max(kernel.Reach.X, kernel.Reach.Y);
        if (reach < LeastReach || Math.Min(part.Width, part.Height) < Math.Max(64, 4 * reach))
            return null;
        using WorkspacePool.Lease lease = WorkspacePool.Rent();
        var canvas = new Canvas(photo, part, part, hole: null, lease.Workspace);
        canvas.Amplify(gain);

        // A clipped lamp has a sharper rim than the blur, so it is left out.
        Matrix green = canvas.Colours[canvas.Colours.Length / 3],
            usable = Highlights.Beside(green, (reach / 2 + 2, reach / 2 + 2)).Map(beside => 1 - beside);
        Vectors.Multiply(usable.All, canvas.Known.All, usable.All);
        Matrix luma = canvas.Colours.ToOpponent().Luma;
        SmoothFill.Apply([luma], usable, job);
        var likelihood = new BlurLikelihood(luma, 2 * reach + 1, job);

        // In steps of each. The likelihood ripples with the size, so a coarse scan comes before the fine one.
        Dictionary<(int Scale, int Angle), double> gains = new() { [(0, 0)] = likelihood.Gain(kernel) + Clearly };
        BlurKernel Variant((int Scale, int Angle) steps) =>
            Warped(kernel, MathF.Pow(ScaleStep, steps.Scale), AngleStep * steps.Angle);
        (int Scale, int Angle) Best(params (int Scale, int Angle)[] tries)
        {
            (int, int)[] fresh = [.. tries.Where(steps => steps.Scale <= 0 && !gains.ContainsKey(steps))];
            foreach (((int, int) steps, double likelier) in fresh.Zip(job.Map(fresh, steps => likelihood.Gain(Variant(steps)))))
                gains[steps] = likelier;
            return gains.MaxBy(pair => pair.Value).Key;
        }
        (int scale, int angle) = Best((-4, 0), (-2, 0), (0, -4), (0, 4), (-3, -4), (-3, 4));
        for (int round = 0; round < 4 && (scale, angle) != (0, 0); round++)
            (scale, angle) = Best((scale - 1, angle), (scale + 1, angle), (scale, angle - 1), (scale, angle + 1));
        return (scale, angle) == (0, 0) ? null : Variant((scale, angle));
    }

    /// <summary>A kernel scaled and turned about its point, by an angle in degrees.</summary>
    private static BlurKernel Warped(BlurKernel kernel, float scale, float angle)
    {
        (float sine, float cosine) = float.SinCosPi(angle / 180);
        int radius = Math.Min(Limits.KernelSide / 2, (int)(scale * float.Hypot(kernel.Reach.X, kernel.Reach.Y)) + 2),
            side = 2 * radius + 1;
        double[] values = new double[side * side];
        float At(int x, int y) => (uint)x < kernel.Width && (uint)y < kernel.Height ? kernel.Values[y * kernel.Width + x] : 0;
        for (int i = 0; i < values.Length; i++)
        {
            (float across, float down) = ((i % side - radius) / scale, (i / side - radius) / scale);
            float x = cosine * across + sine * down + (kernel.Width - 1) / 2,
                y = cosine * down - sine * across + (kernel.Height - 1) / 2;
            (int left, int top) = ((int)MathF.Floor(x), (int)MathF.Floor(y));
            values[i] = float.Lerp(
                float.Lerp(At(left, top), At(left + 1, top), x - left),
                float.Lerp(At(left, top + 1), At(left + 1, top + 1), x - left),
                y - top
            );
        }
        return new(side, side, values);
    }
}
