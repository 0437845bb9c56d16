using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// Finds the likeliest blur of a photo: free-form kernels from its richest part, simple shapes like the best of them, and the
/// evidence to choose among those. Last, it asks whether the camera also turned. Whether to undo the blur is not decided here.
/// </summary>
internal sealed class BlurSearch
{
    /// <summary>With less evidence than this, a kernel is not worth a second look.</summary>
    public const double LeastEvidence = 0.045;

    private const int SmallestSide = 48,
        SmallestJudged = 640,
        JudgedPerKernel = 16;
    private const int AreaPerKernel = 5; // A kernel's side is at most this share of the area's.
    private const double StreakWeight = 0.5;
    public const double SharpCore = 0.42; // A sharp photo's free form has more of its light in its core.

    // Of the edges' steepness.
    private const double SurelyBlurred = 0.21,
        LikelySharp = 0.3;

    /// <summary>Any streak along edges that all run one way would explain the picture.</summary>
    private const double LeastIsotropy = 0.01;

    private BlurSearch(BlurSample sample, double isotropy, Job job)
    {
        (Sample, Isotropy) = (sample, isotropy);
        Steepness = EdgeMeasures.Steepness(sample.View(SmallestJudged, scale: 1, job).Stored);
    }

    public BlurSample Sample { get; }

    public double Steepness { get; }

    public double Isotropy { get; }

    /// <summary>Null if the area is too small or too plain to tell.</summary>
    public static BlurSearch? In(IImageSource photo, Region area, ToneCurve curve, Job job)
    {
        int side = Math.Min(area.Width, area.Height);
        if (side < SmallestSide)
            return null;
        var sample = new BlurSample(StamplessPhoto.Of(photo, area, job), area, curve, job);
        Matrix whole = sample.View(SmallestJudged, Math.Min(1, (float)SmallestJudged / side), job).Stored;
        double isotropy = EdgeMeasures.Isotropy(whole);
        return EdgeMeasures.AreMissing(whole) || isotropy < LeastIsotropy ? null : new(sample, isotropy, job);
    }

    /// <summary>Among kernels of up to a side, in pixels.</summary>
    public BlurCandidate Run(int mostSide, Job job)
    {
        int reach = Math.Min(mostSide - 1, Math.Min(Sample.Area.Width, Sample.Area.Height) / AreaPerKernel) / 2;
        BlurCandidate single = Choose(new FreeFormSearch(Sample).Run(reach, job.Part(0.7)), reach, job);

        // A roll may be the very reason why no one kernel convinces.
        if (single.FreeForms.FirstOrDefault(form => !IsPointLike(form)) is not { } start)
            return single;
        var preprocessing = new Preprocessing(IsLight: single.Origin.LightLead > 0, IsEvened: true, ShunsClipped: true);
        return new RollSearch(Sample, preprocessing).Run(start, single.Kernel, job.Part(0.3)) is { } path
            ? single with
            {
                Kernel = single.Evidence >= LeastEvidence ? single.Kernel : path.KernelAt(Sample.Area),
                Path = path,
                Origin = single.Origin with { IsFreeForm = true },
                Description = "a shake with a turn of the camera",
            }
            : single;
    }

    private static bool IsPointLike(BlurKernel form) => KernelShape.Core(form) >= SharpCore;

    private BlurCandidate Choose(BlurKernel[] forms, int reach, Job job)
    {
        int widest = forms.Max(form => form.Width),
            side = Math.Min(widest, FreeFormSearch.SettledSide);
        float scale = (float)side / widest;
        GreyPicture view = Sample.View(Math.Max(SmallestJudged, JudgedPerKernel * side), scale, job);
        var evidence = new BlurEvidence(view, side, job, scale);
        double Streaks(BlurKernel form) => StreakWeight * WorkspacePool.Lend(workspace =>
            LightStreaks.Lead(KernelShape.Shrink(form, scale), view.Light.CloneIn(workspace), job)
        );
        (BlurKernel Form, double Streaks)[] ranked =
            [.. forms.Select(form => (form, Streaks(form))).OrderByDescending(own => evidence.For(own.form) + own.Item2)];
        (BlurKernel chosen, string description) = ParametricBlur.Prefer(ranked[0].Form, ranked[0].Streaks, reach, evidence, job);
        bool isFreeForm = chosen.Equals(ranked[0].Form);
        double streaks = isFreeForm ? ranked[0].Streaks : 0;
        return new(chosen, Path: null, new(isFreeForm, evidence.LightLead(chosen)), description)
        {
            Evidence = evidence.For(chosen) + streaks,
            StreakEvidence = streaks,
            SpectralEvidence = evidence.SpectrumFor(chosen)(chosen),
            FreeForms = Array.ConvertAll(ranked, own => own.Form),
            MostReach = reach,

            // Streaks of lamps are steep too, and so a free form without a core also speaks for a blur.
            SeemsBlurred = forms.All(form => Steepness < (IsPointLike(form) ? SurelyBlurred : LikelySharp)),
        };
    }
}
