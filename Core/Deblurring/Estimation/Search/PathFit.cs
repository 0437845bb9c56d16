using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>One part's share in the misfit of a camera's path. Its kernel is linear in the times spent at the poses.</summary>
internal sealed class PathFit
{
    private readonly Matrix kernel,
        slope;
    private readonly (int At, float Right, float Down)[] landings;
    private readonly KernelFit fit;

    /// <param name="offsets">Where each pose moves this part's light.</param>
    /// <param name="times">One row, with the time at each pose so far.</param>
    /// <param name="explain">Gives the misfit of kernels near the one so far.</param>
    public PathFit(Vector2[] offsets, Matrix times, Func<Matrix, KernelFit> explain)
    {
        int reach = KernelShape.Reach(offsets) + 1;
        kernel = new Matrix(2 * reach + 1, 2 * reach + 1);
        (slope, Gradient) = (kernel.Blank(), times.Blank());
        landings = Array.ConvertAll(offsets, offset =>
        {
            (float x, float y) = (reach + offset.X, reach + offset.Y);
            return ((int)y * kernel.Stride + (int)x, x - (int)x, y - (int)y);
        });
        Draw(times.Row(0));
        fit = explain(kernel);
    }

    /// <summary>Of the misfit by the times, as of the last <see cref="Measure"/>.</summary>
    public Matrix Gradient { get; }

    [MethodImpl(Compile.Hot)]
    public void Measure(Matrix times)
    {
        Draw(times.Row(0));
        fit.Slope(kernel, slope);
        Span<float> slopes = slope.All,
            gradient = Gradient.Row(0);
        for (int pose = 0, stride = slope.Stride; pose < gradient.Length; pose++)
        {
            (int at, float right, float down) = landings[pose];
            float above = float.Lerp(slopes[at], slopes[at + 1], right);
            gradient[pose] = float.Lerp(above, float.Lerp(slopes[at + stride], slopes[at + stride + 1], right), down);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Draw(ReadOnlySpan<float> times)
    {
        Span<float> light = kernel.All;
        light.Clear();
        for (int pose = 0, stride = kernel.Stride; pose < times.Length; pose++)
        {
            if (times[pose] == 0)
                continue;
            (int at, float right, float down) = landings[pose];
            (float above, float below) = (times[pose] * (1 - down), times[pose] * down);
            light[at] += above * (1 - right);
            light[at + 1] += above * right;
            light[at + stride] += below * (1 - right);
            light[at + stride + 1] += below * right;
        }
    }
}
