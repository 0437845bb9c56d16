using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// The misfit k'R k / 2 - c'k of a kernel that maps sharp gradients to blurred ones. R is the autocorrelation of the sharp ones
/// and c their correlation with the blurred ones. Only lags within the kernel matter, so the products run on a small grid.
/// </summary>
internal sealed class KernelFit
{
    private const int Iterations = 60;
    private const float Ridge = 10;

    // Steps are one pixel wide, and alone would ask for a speckled kernel. The wider it is, the less fine detail the photo has.
    private const float Smoothness = 0.05f,
        SmoothedSide = 25;

    private readonly Fft fft;
    private readonly Spectrum spectrum;
    private readonly Matrix gains,
        target,
        grid;
    private readonly Job job;

    /// <param name="autocorrelation">R, with lag 0 at [0, 0] and negative lags wrapped around.</param>
    /// <param name="correlation">c, laid out in the same way.</param>
    /// <param name="side">That of the kernel.</param>
    /// <param name="job">For cancellation.</param>
    [MethodImpl(Compile.Hot)]
    public KernelFit(Matrix autocorrelation, Matrix correlation, int side, Job job)
    {
        int length = StripFft.FastLength(2 * side - 1);
        (this.job, fft) = (job.WithThreads(1), new Fft(length, length, correlation.Workspace));
        (grid, target) = (fft.NewImage(), correlation.Blank(side, side));
        for (int y = 1 - side; y < side; y++)
            for (int x = 1 - side; x < side; x++)
                Wrapped(grid, y, x) = Wrapped(autocorrelation, y, x);
        for (int y = 0; y < side; y++)
            for (int x = 0; x < side; x++)
                target[y, x] = Wrapped(correlation, y - side / 2, x - side / 2);

        float stiffness = Smoothness * Math.Max(1, side / SmoothedSide * side / SmoothedSide) * grid[0, 0];
        grid[0, 0] += Ridge + 4 * stiffness;
        foreach ((int y, int x) in (ReadOnlySpan<(int, int)>)[(0, 1), (1, 0), (0, -1), (-1, 0)])
            Wrapped(grid, y, x) -= stiffness;
        spectrum = fft.Forward(grid, this.job);
        gains = spectrum.Real.Clone();
        foreach (float gain in gains.All)
            Curvature = Math.Max(Curvature, gain);
    }

    /// <summary>A bound on R's largest eigenvalue.</summary>
    public float Curvature { get; }

    [MethodImpl(Compile.Inline)]
    public static ref float Wrapped(Matrix periodic, int y, int x) =>
        ref periodic[y < 0 ? y + periodic.Rows : y, x < 0 ? x + periodic.Columns : x];

    /// <summary>Minimises a convex function of values that are nowhere negative, by accelerated projected gradient.</summary>
    /// <param name="start">The values so far.</param>
    /// <param name="slope">Sets its second argument to the gradient at its first.</param>
    /// <param name="curvature">A bound on the second derivative.</param>
    [MethodImpl(Compile.Hot)]
    public static Matrix Descend(Matrix start, Action<Matrix, Matrix> slope, float curvature)
    {
        Matrix values = start.Clone(),
            ahead = start.Clone(),
            gradient = start.Blank();
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            slope(ahead, gradient);
            Span<Vector<float>> now = Vectors.Of(values.All),
                soon = Vectors.Of(ahead.All),
                slopes = Vectors.Of(gradient.All);
            for (int i = 0; i < now.Length; i++)
            {
                Vector<float> next = Vector.MaxNative(soon[i] - slopes[i] / curvature, Vector<float>.Zero);
                (soon[i], now[i]) = (next + iteration / (iteration + 3f) * (next - now[i]), next);
            }
        }
        return values;
    }

    /// <summary>The kernel of least misfit, from one that is near it.</summary>
    public Matrix Solve(Matrix start) => Descend(start, Slope, Curvature);

    /// <summary>gradient = R k - c</summary>
    public void Slope(Matrix kernel, Matrix gradient)
    {
        grid.All.Clear();
        grid.Paste(kernel, 0, 0);
        fft.Forward(grid, spectrum, job);
        spectrum.Filter(gains);
        fft.Inverse(spectrum, grid, job);
        for (int y = 0; y < kernel.Rows; y++)
            grid.Row(y)[..kernel.Columns].CopyTo(gradient.Row(y));
        Vectors.AddScaled(-1, target.All, gradient.All);
    }
}
