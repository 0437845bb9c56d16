using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Search;

/// <summary>
/// Finds the blur of a photo: free-form kernels from its richest part, simple shapes like the best of them, and the evidence to
/// choose among those and no blur at all. It asks whether the camera also turned, and last how much of the photo the blur fits.
/// </summary>
internal sealed class BlurSearch(BlurSample sample)
{
    /// <summary>
    /// A background out of focus, a lone shape or an exact pattern can pass for a blur, but not for this much of a photo.
    /// </summary>
    public const double LeastCoverage = 0.5;

    private const int SmallestSide = 48,
        SmallestJudged = 640,
        JudgedPerKernel = 16;
    private const int AreaPerKernel = 5; // A kernel's side is at most this share of the area's.
    private const int Narrowing = 4; // Of the reach, for a second try.
    private const double MostSpread = 1 / 3.0; // Of that narrower reach.
    private const double LeastSpread = 0.85; // In pixels. Sharp photos have about half a pixel.
    private const double LeastEvidence = 0.045,
        StreakWeight = 0.5;
    private const double SharpCore = 0.42; // A sharp photo's free form has more of its light in its core.

    // Of the edges' steepness.
    private const double SurelyBlurred = 0.21,
        LikelySharp = 0.3;

    public static BlurFinding Run(IImageSource photo, Region area, BlurSearchOptions options, Job job)
    {
        if (Math.Min(area.Width, area.Height) < SmallestSide)
            return new BlurFinding(BlurVerdict.TooPlain);
        var sample = new BlurSample(StamplessPhoto.Of(photo, area, job), area, options.ToneCurve ?? ToneCurve.Srgb, job);
        float wholeScale = Math.Min(1, (float)SmallestJudged / Math.Min(area.Width, area.Height));
        Matrix whole = sample.View(SmallestJudged, wholeScale, job).Stored;
        if (EdgeMeasures.AreMissing(whole) || EdgeMeasures.RunOneWay(whole))
            return new BlurFinding(BlurVerdict.TooPlain);

        var search = new BlurSearch(sample);
        double steepness = EdgeMeasures.Steepness(sample.View(SmallestJudged, scale: 1, job).Stored);
        int reach = Math.Min(options.MaxSize - 1, Math.Min(area.Width, area.Height) / AreaPerKernel) / 2;
        (BlurFinding finding, int tried) = search.Within(reach, steepness, job);

        // A coarse scale can add the scene to a real blur, and never find its way back. That convinces, but fits little.
        bool fitsLittle = finding is { Kernel: null, Coverage: > 0 };
        if (!fitsLittle || tried <= reach / Narrowing || reach / Narrowing < BlurSearchOptions.SmallestSize / 2)
            return finding;
        BlurFinding narrower = search.Within(reach / Narrowing, steepness, job.Silent).Finding;

        // A kernel that fills the narrower frame is the same mistake cut short, such as a streak along a fence.
        bool isCutShort = narrower.Kernel is { } kernel && KernelShape.Axes(kernel).Long > MostSpread * (reach / Narrowing);
        return narrower.Coverage > finding.Coverage && !isCutShort ? narrower : finding;
    }

    /// <summary>The finding among kernels of up to a reach, and the reach of the best free form.</summary>
    private (BlurFinding Finding, int Reach) Within(int reach, double steepness, Job job)
    {
        BlurKernel[] freeForms = new FreeFormSearch(sample).Run(reach, job.Part(0.65));
        Choice choice = Choose(freeForms, reach, steepness, job);

        // Streaks of lamps are steep too, and so a free form without a core also speaks for a blur.
        BlurKernel middling = freeForms.OrderBy(KernelShape.Core).ElementAt(freeForms.Length / 2);
        bool SeemsBlurred(BlurKernel form) => steepness < (KernelShape.Core(form) < SharpCore ? LikelySharp : SurelyBlurred);
        bool isBlurred = SeemsBlurred(middling);
        BlurVerdict failure = freeForms.All(SeemsBlurred) ? BlurVerdict.NotFound : BlurVerdict.Sharp;

        // A roll may be the very reason why no one kernel convinces.
        var preprocessing = new Preprocessing(IsLight: choice.LightLead > 0, IsEvened: true, ShunsClipped: true);
        BlurKernel start = choice.IsConvincing || KernelShape.Core(choice.FreeForm) < SharpCore ? choice.FreeForm : middling;
        CameraPath? path =
            choice.IsConvincing || isBlurred
                ? new RollSearch(sample, preprocessing).Run(start, choice.Kernel, job.Part(0.25))
                : null;
        if ((choice.IsConvincing ? choice.Kernel : path?.KernelAt(sample.Area)) is not { } kernel)
            return (new(failure), choice.FreeForm.Width / 2);

        var estimation = new Estimation(path is not null || choice.Kernel.Equals(choice.FreeForm), choice.LightLead);
        double coverage = CoverageSurvey.Run(sample, kernel, path, estimation, job.Part(0.05));
        string description = path is null ? choice.Description : "a shake with a turn of the camera";
        BlurFinding finding =
            coverage < LeastCoverage
                ? new(failure) { Coverage = coverage }
                : new(kernel, estimation, path) { Coverage = coverage, Description = description };
        return (finding, choice.FreeForm.Width / 2);
    }

    private Choice Choose(BlurKernel[] forms, int reach, double steepness, Job job)
    {
        int widest = forms.Max(form => form.Width),
            side = Math.Min(widest, FreeFormSearch.SettledSide);
        float scale = (float)side / widest;
        GreyPicture view = sample.View(Math.Max(SmallestJudged, JudgedPerKernel * side), scale, job);
        var evidence = new BlurEvidence(view, side, job, scale);
        double Drawn(BlurKernel form) =>
            WorkspacePool.Lend(workspace => LightStreaks.Lead(KernelShape.Shrink(form, scale), view.Light.CloneIn(workspace), job));
        (BlurKernel freeForm, double streaks) = forms
            .Select(form => (Form: form, Streaks: StreakWeight * Drawn(form)))
            .MaxBy(judged => evidence.For(judged.Form) + judged.Streaks);
        (BlurKernel chosen, string description) = ParametricBlur.Prefer(freeForm, streaks, reach, evidence, job);
        double support = evidence.For(chosen) + (chosen.Equals(freeForm) ? streaks : 0);
        bool isConvincing = support >= Needed(freeForm, steepness) && KernelShape.Axes(chosen).Long >= LeastSpread;
        return new Choice(chosen, freeForm, evidence.LightLead(chosen), isConvincing, description);
    }

    /// <summary>
    /// The least evidence to believe. Wherever a photo has a sharp subject, the free form gathers in a point. A soft lens or a
    /// blurred background may then still give some evidence, so more is asked, the more so if some edges are steep.
    /// </summary>
    private static double Needed(BlurKernel freeForm, double steepness) =>
        LeastEvidence + (steepness < SurelyBlurred ? 0.25 : 0.5) * Math.Max(0, KernelShape.Core(freeForm) - SharpCore);

    private sealed record Choice(BlurKernel Kernel, BlurKernel FreeForm, double LightLead, bool IsConvincing, string Description);
}
