using MathNet.Numerics;

namespace PatchRestore;

/// <summary>
/// Tries a Gaussian, a disc and a line in place of a free-form kernel. With one or two numbers to fit, they carry no noise.
/// </summary>
internal static class SimpleBlur
{
    // In the units of BlurLikelihood.Cost: a shape like the free form may be a little less likely, and any other must be more so.
    private const double Allowance = 0.005;
    private const double Lead = 0.06;
    private const double Alike = 0.85;

    /// <summary>The simple kernel that explains the picture as well as the free form does, or else the free form.</summary>
    /// <param name="freeForm">The estimate so far.</param>
    /// <param name="reach">How far a kernel may reach from its centre.</param>
    /// <param name="judge">Knows the picture.</param>
    /// <param name="job">Where to run.</param>
    public static BlurKernel Prefer(BlurKernel freeForm, int reach, BlurLikelihood judge, Job job)
    {
        (double length, double width, double angle) = KernelShape.Axes(freeForm);
        double Turn(double size, double[] angles) => Minimum(turned => judge.Cost(BlurKernel.Motion(size, turned)), angles, job);
        double Size(Func<double, BlurKernel> draw, double least, double most) =>
            Math.Exp(
                Minimum(
                    log => judge.Cost(draw(Math.Exp(log))),
                    Generate.LinearRange(Math.Log(Math.Min(least, 0.8 * most)), 0.07, Math.Log(most)),
                    job
                )
            );

        // The free form may be far too wide, but is never much too narrow. A line's spread is 0.29 of its length, a disc's half
        // its radius.
        angle = Turn(Math.Clamp(3 * length, 3, 2 * reach), Generate.LinearRange(angle - 20, 4, angle + 20));
        double streak = Size(
            size => BlurKernel.Motion(size, angle),
            Math.Max(2, length),
            Math.Min(2 * reach + 1, 2 + 5 * length)
        );
        BlurKernel[] shapes =
        [
            BlurKernel.Gaussian(Size(BlurKernel.Gaussian, Math.Max(0.4, width / 3), Math.Min(reach / 3.5, 0.5 + 1.6 * width))),
            BlurKernel.Disc(Size(BlurKernel.Disc, Math.Max(1, width / 2), Math.Min(reach + 0.5, 1.5 + 4.5 * width))),
            BlurKernel.Motion(streak, Turn(streak, Generate.LinearRange(angle - 4, 2, angle + 4))),
        ];

        double freeCost = judge.Cost(freeForm);
        return shapes
            .Where(shape => judge.Cost(shape) <= freeCost + (Likeness(shape, freeForm) >= Alike ? Allowance : -Lead))
            .MinBy(judge.Cost)
            ?? freeForm;
    }

    /// <summary>The cosine between two kernels, at the best shift of up to a pixel.</summary>
    private static double Likeness(BlurKernel a, BlurKernel b)
    {
        static double Overlap(BlurKernel a, BlurKernel b, int shiftX, int shiftY)
        {
            double sum = 0;
            for (int at = 0; at < a.Values.Length; at++)
            {
                int x = at % a.Width - a.Width / 2 + b.Width / 2 + shiftX,
                    y = at / a.Width - a.Height / 2 + b.Height / 2 + shiftY;
                sum += (uint)x < b.Width && (uint)y < b.Height ? a.Values[at] * b.Values[y * b.Width + x] : 0;
            }
            return sum;
        }
        return Enumerable.Range(0, 9).Max(shift => Overlap(a, b, shift % 3 - 1, shift / 3 - 1))
            / Math.Sqrt(Overlap(a, a, 0, 0) * Overlap(b, b, 0, 0));
    }

    /// <summary>
    /// The cost has a dip wherever zeros line up, so an even scan picks the dip and a finer one finds its bottom.
    /// </summary>
    private static double Minimum(Func<double, double> cost, double[] scan, Job job)
    {
        int Best(double[] points)
        {
            double[] costs = new double[points.Length];
            job.For(points.Length, index => costs[index] = cost(points[index]));
            return Array.IndexOf(costs, costs.Min());
        }
        int dip = Best(scan);
        double[] finer = Generate.LinearSpaced(9, scan[Math.Max(0, dip - 1)], scan[Math.Min(scan.Length - 1, dip + 1)]);
        return finer[Best(finer)];
    }
}
