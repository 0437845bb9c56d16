using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Deblurring.Finish;
using PatchRestore.Execution;

namespace PatchRestore.Deblurring;

/// <summary>Takes the search's likeliest blur if undoing it is expected to gain more than it harms.</summary>
internal static class ShakeDecision
{
    private const int Narrowing = 4; // Of the widest kernel, for a second try.

    public static BlurFinding Run(BlurSearch? search, int mostSide, Job job)
    {
        if (search is null)
            return new(BlurVerdict.TooPlain);
        BlurCandidate blur = search.Run(mostSide, job.Part(0.9));
        BlurVerdict failure = blur.SeemsBlurred ? BlurVerdict.NotFound : BlurVerdict.Sharp;
        if (!blur.HasEvidence)
            return new(failure);
        var gain = ExpectedGain.Of(blur, search.Sample, job.Part(0.1));
        if (gain.LogRatio > 0)
            return new(blur) { Coverage = gain.Coverage };

        // A coarse scale can add the scene to a real blur, and never find its way back. That convinces, but gains nothing.
        int narrower = 2 * blur.MostReach / Narrowing + 1;
        return blur.FreeForms[0].Width > narrower
            && narrower >= BlurSearchOptions.SmallestSize
            && search.Run(narrower, job.Silent) is { HasEvidence: true } second
            && ExpectedGain.Of(second, search.Sample, job.Silent) is { LogRatio: > 0 } better
            ? new(second) { Coverage = better.Coverage }
            : new(failure) { Coverage = gain.Coverage };
    }
}
