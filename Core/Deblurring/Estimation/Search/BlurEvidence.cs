using System.Collections.Concurrent;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// How much better a kernel explains a photo than no blur does. The spectrum alone is fooled by things that repeat in a sharp
/// scene, and the phase alone is blind to a Gaussian, so both count, less any overshoot. The camera's tone curve is unknown, so
/// the one that suits the kernel best is taken.
/// </summary>
internal sealed class BlurEvidence
{
    private const double PhaseWeight = 4,
        OvershootWeight = 0.5;

    private readonly (BlurLikelihood Spectrum, PhaseCoherence Result)[] curves;
    private readonly float scale;

    // A verdict takes several transforms of the picture, and the best kernels are asked about again and again.
    private readonly ConcurrentDictionary<BlurKernel, Verdict> verdicts = new();

    /// <param name="picture">The blurred picture, at least 16 pixels a side.</param>
    /// <param name="kernelSide">The size of the kernels to judge, in its pixels.</param>
    /// <param name="job">Where to run.</param>
    /// <param name="scale">How far the picture was shrunk from the one that the kernels are for.</param>
    public BlurEvidence(GreyPicture picture, int kernelSide, Job job, float scale = 1)
    {
        this.scale = scale;
        List<(Matrix Grey, Matrix? Clipped)> views = [(picture.Stored, null), (picture.Light, null)];
        if (picture.Clipped.Mean() > 1e-4)
            views.Add((picture.Light, picture.Clipped));
        curves = job.Map([.. views], view =>
            WorkspacePool.Lend(workspace =>
            {
                Matrix grey = view.Grey.CloneIn(workspace),
                    even = LocalContrast.Evened(grey, view.Clipped, Math.Min(16, kernelSide / 2), job.WithThreads(1));
                LocalContrast.Normalise(even);
                return (new BlurLikelihood(even, kernelSide, job), new PhaseCoherence(even, kernelSide, job));
            })
        );
    }

    /// <summary>The quick half of the evidence, under the tone curve that suits a kernel like this one.</summary>
    public Func<BlurKernel, double> SpectrumFor(BlurKernel kernel)
    {
        BlurLikelihood spectrum = VerdictOn(kernel).Spectrum;
        return other => spectrum.Gain(KernelShape.Shrink(other, scale));
    }

    /// <summary>How much more evidence there is in linear light than on the stored values.</summary>
    public double LightLead(BlurKernel kernel) => VerdictOn(kernel).LightLead;

    /// <summary>0 for no blur; a clear one has 0.1 or more.</summary>
    public double For(BlurKernel kernel) => VerdictOn(kernel).Evidence;

    private static double Judge(BlurKernel kernel, BlurLikelihood spectrum, PhaseCoherence result)
    {
        (double gathering, double overshoot) = result.Of(kernel);
        return spectrum.Gain(kernel) + PhaseWeight * gathering - OvershootWeight * overshoot;
    }

    private Verdict VerdictOn(BlurKernel kernel) =>
        verdicts.GetOrAdd(kernel, _ =>
        {
            BlurKernel small = KernelShape.Shrink(kernel, scale);
            double[] evidence = Array.ConvertAll(curves, curve => Judge(small, curve.Spectrum, curve.Result));
            int best = Array.IndexOf(evidence, evidence.Max());
            return new(evidence[best], curves[best].Spectrum, evidence[1..].Max() - evidence[0]);
        });

    private sealed record Verdict(double Evidence, BlurLikelihood Spectrum, double LightLead);
}
