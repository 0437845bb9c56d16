using PatchRestore.Deblurring.Estimation.Search;
using PatchRestore.Deblurring.Finish;
using PatchRestore.Execution;

namespace PatchRestore.Deblurring;

/// <summary>Takes the first of the search's blurs whose undoing is expected to gain more than it harms.</summary>
internal static class ShakeDecision
{
    private const int Narrowing = 4; // Of the widest kernel, for a second try.

    public static BlurFinding Run(BlurSearch? search, int mostSide, Job job)
    {
        if (search is null)
            return new(BlurVerdict.TooPlain);
        BlurCandidate likeliest = search.Run(mostSide, job.Part(0.9));
        BlurVerdict failure = likeliest.SeemsBlurred ? BlurVerdict.NotFound : BlurVerdict.Sharp;
        if (!likeliest.HasEvidence)
            return new(failure);
        var gain = ExpectedGain.Of(likeliest, search, job.Part(0.1));
        return IfItPays(likeliest, gain) ?? Narrower(search, likeliest, job.Silent) ?? new(failure) { Coverage = gain.Coverage };
    }

    private static BlurFinding? IfItPays(BlurCandidate blur, ExpectedGain gain) =>
        gain.Pays ? new(blur) { Coverage = gain.Coverage } : null;

    /// <summary>A coarse scale can add the scene to a real blur, which then convinces and gains nothing.</summary>
    private static BlurFinding? Narrower(BlurSearch search, BlurCandidate refused, Job job)
    {
        int side = 2 * refused.MostReach / Narrowing + 1;
        if (refused.FreeForms[0].Width <= side || side < BlurSearchOptions.SmallestSize)
            return null;
        BlurCandidate blur = search.Run(side, job);
        return blur.HasEvidence ? IfItPays(blur, ExpectedGain.Of(blur, search, job)) : null;
    }
}
