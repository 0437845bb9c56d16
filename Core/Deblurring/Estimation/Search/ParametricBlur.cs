using MathNet.Numerics;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using static System.FormattableString;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// Tries a Gaussian, a disc and a line in place of a free-form kernel. With one or two numbers to fit, they carry no noise.
/// </summary>
internal static class ParametricBlur
{
    private const double Allowance = 0.04; // How much less evidence a simple shape may have.
    private const double Alike = 0.92;
    private const int MostPeaks = 3;

    /// <summary>The sigma of a sharp photo, in pixels. A fitted Gaussian includes it, and undoing it too looks harsh.</summary>
    private const double OwnSoftness = 0.5;

    /// <summary>The simple kernel that explains the picture as well as the free form does, or else the free form.</summary>
    /// <param name="freeForm">The estimate so far.</param>
    /// <param name="lead">Further evidence for it.</param>
    /// <param name="reach">How far a kernel may reach from its centre.</param>
    /// <param name="evidence">Knows the picture.</param>
    /// <param name="job">Where to run.</param>
    public static (BlurKernel Kernel, string Description) Prefer(
        BlurKernel freeForm,
        double lead,
        int reach,
        BlurEvidence evidence,
        Job job
    )
    {
        Func<BlurKernel, double> spectrum = evidence.SpectrumFor(freeForm);
        (double length, double width, double angle) = KernelShape.Axes(freeForm);

        // The spectrum is quick to ask and peaks wherever zeros line up. The whole evidence picks among the peaks.
        double Best(Func<double, BlurKernel> draw, double[] scan) =>
            job.Map(Peaks(at => spectrum(draw(at)), scan, job), at => (Evidence: evidence.For(draw(at)), At: at)).Max().At;
        double Size(Func<double, BlurKernel> draw, double least, double most)
        {
            double[] logs = Generate.LinearRange(Math.Log(Math.Min(least, 0.8 * most)), 0.07, Math.Log(most));
            return Math.Exp(Best(log => draw(Math.Exp(log)), logs));
        }
        double Turn(double size, double range, double step) =>
            Best(turned => BlurKernel.Motion(size, turned), Generate.LinearRange(angle - range, step, angle + range));

        // The free form may be far too wide, or hold only a part of the blur. A line's spread is 0.29 of its length,
        // a disc's half its radius.
        angle = Turn(Math.Clamp(3 * length, 3, 2 * reach), range: 20, step: 4);
        double streak = Size(
            size => BlurKernel.Motion(size, angle),
            Math.Max(2, length),
            Math.Min(2 * reach + 1, 2 + 8 * length)
        );
        angle = Turn(streak, range: 4, step: 2);
        streak = Size(size => BlurKernel.Motion(size, angle), streak / 1.15, Math.Min(2 * reach + 1, 1.2 * streak));
        double sigma = Size(BlurKernel.Gaussian, Math.Max(0.4, width / 3), Math.Min(reach / 3.5, 0.5 + 1.6 * width));
        double radius = Size(BlurKernel.Disc, Math.Max(1, width / 2), Math.Min(reach + 0.5, 1.5 + 4.5 * length));
        BlurKernel[] shapes = [BlurKernel.Gaussian(sigma), BlurKernel.Disc(radius), BlurKernel.Motion(streak, angle)];

        // The free form was fitted to give crisp edges, so here the phase counts only half.
        double Merit(BlurKernel kernel) => (evidence.For(kernel) + spectrum(kernel)) / 2;

        // Any soft shape explains the fall of a blurred photo's spectrum, so one that is unlike the free form needs a lead.
        // Noise smooths the free form of a disc, so the two round shapes share their likeness, and the evidence tells them apart.
        double roundLikeness = shapes[..2].Max(shape => KernelShape.Likeness(shape, freeForm));
        double Likeness(BlurKernel shape) => shape.Equals(shapes[2]) ? KernelShape.Likeness(shape, freeForm) : roundLikeness;
        double Standing(BlurKernel shape) => Merit(shape) - Math.Max(0, Alike - Likeness(shape)) / 2;
        BlurKernel simple = shapes.MaxBy(Standing)!;
        double added = Math.Sqrt(Math.Max(0, sigma * sigma - OwnSoftness * OwnSoftness));
        sigma = added > OwnSoftness ? added : sigma;
        return Standing(simple) < Merit(freeForm) + lead - Allowance ? (freeForm, Describe(freeForm))
            : simple.Equals(shapes[0]) ? (BlurKernel.Gaussian(sigma), Invariant($"a softness of {sigma:0.#} px"))
            : simple.Equals(shapes[1]) ? (simple, Invariant($"missed focus, with a radius of {radius:0.#} px"))
            : (simple, Invariant($"a straight motion of {streak:0} px at {angle:0} degrees"));
    }

    public static string Describe(BlurKernel freeForm) =>
        $"a shake or an uneven blur, about {2 * Math.Max(freeForm.Reach.X, freeForm.Reach.Y)} px across";

    /// <summary>An even scan finds the highest peaks, and a finer one the top of each.</summary>
    private static double[] Peaks(Func<double, double> gain, double[] scan, Job job)
    {
        double[] gains = job.Map(scan, gain);
        return
        [
            .. Enumerable
                .Range(0, scan.Length)
                .Select(at => (At: at, Before: Math.Max(0, at - 1), After: Math.Min(scan.Length - 1, at + 1)))
                .Where(point => gains[point.At] >= Math.Max(gains[point.Before], gains[point.After]))
                .OrderByDescending(peak => gains[peak.At])
                .Take(MostPeaks)
                .Select(peak => Generate.LinearSpaced(9, scan[peak.Before], scan[peak.After]))
                .Select(finer => job.Map(finer, at => (Gain: gain(at), At: at)).Max().At),
        ];
    }
}
