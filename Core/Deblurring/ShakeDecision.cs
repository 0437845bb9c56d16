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
        double? coverage = null;
        foreach (BlurCandidate blur in Tries(search, likeliest, job.Silent).Where(blur => blur.HasEvidence))
        {
            var gain = ExpectedGain.Of(blur, search.Sample, coverage is null ? job.Part(0.1) : job.Silent);
            if (gain.Best() is { LogRatio: > 0 } best)
                return new(blur) { Coverage = best.Coverage };
            coverage ??= gain.Coverage;
        }
        return new(likeliest.SeemsBlurred ? BlurVerdict.NotFound : BlurVerdict.Sharp) { Coverage = coverage ?? 0 };
    }

    private static IEnumerable<BlurCandidate> Tries(BlurSearch search, BlurCandidate likeliest, Job job)
    {
        yield return likeliest;

        // A coarse scale can add the scene to a real blur, and never find its way back. That convinces, but gains nothing.
        int narrower = 2 * likeliest.MostReach / Narrowing + 1;
        if (likeliest.HasEvidence && likeliest.FreeForms[0].Width > narrower && narrower >= BlurSearchOptions.SmallestSize)
            yield return search.Run(narrower, job);
    }
}
