using PatchRestore.Dust.Scratches;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>The stages of the search: odds for each pixel, candidates, one decision, and the outlines to mend.</summary>
internal static class DustFinder
{
    /// <summary>The log odds that the highest sensitivity adds, and the lowest takes off.</summary>
    private const double Leeway = 4;

    public static DustFinding Run(IImageSource photo, DustOptions options, Job job)
    {
        Memo memo = options.Cache?.Memo ?? new();
        Region frame = Region.Of(photo),
            area = Searched(options.Area ?? frame, options.Within);
        int maxSize = options.MaxSize ?? UsualMaxSize(frame),
            sizes = DustSurvey.SizesFor(maxSize);
        object selection = (options.Area, options.Within, options.Within?.Count);
        return memo.Keep((frame, selection, options.MaxSize, options.Kind, options.Sensitivity, options.Infrared), Find, job);

        DustFinding Find()
        {
            DustSurvey survey = memo.Keep<DustSurvey>((frame, area, sizes), () => new(photo, area, sizes, job), job);
            MarkDecision decision = memo.Keep<MarkDecision>(survey, () => new(survey, job), job.Silent);
            InfraredDust? infrared = options.Infrared is { } channel ? InfraredDust.Of(survey, channel, job) : null;
            ILookup<bool, Verdict> verdicts = Judge(survey, decision, infrared, maxSize, options, job)
                .ToLookup(verdict => verdict.IsTaken);
            ILookup<bool, TransportScratch> scratches = memo
                .Keep((frame, area), () => ScratchSearch.Find(survey.View, area, job), job.Silent)
                .Where(scratch => scratch.Width <= maxSize)
                .ToLookup(scratch => ScratchChoice.Takes(scratch, frame, options));

            var outlines = new MarkOutlines(survey.View, options.Area ?? frame, options.Within, job);
            (Mask holes, IVeil[] veils, Mask marks) = outlines.Of(
                [.. verdicts[true].Select(verdict => verdict.Mark)],
                [.. scratches[true]],
                infrared?.Find(area, maxSize, options.Boldness, job)
            );
            DustOptions named = options.Kind == DustKind.Auto ? options with { Kind = DustKind.Both } : options;
            return new(holes, veils, marks, 1 / survey.View.Gain)
            {
                Doubtful = CountLeft(verdicts[false], marks),
                Lines = [.. scratches[false].Where(scratch => ScratchChoice.Takes(scratch, frame, named))],
                UsesInfrared = infrared is not null,
            };
        }
    }

    /// <summary>25 pixels at a megapixel, and 53 at twenty.</summary>
    private static int UsualMaxSize(Region frame) => Math.Max(12, (int)(0.8 * Math.Pow(frame.Area, 0.25)));

    /// <summary>A selection is judged by itself.</summary>
    private static Region Searched(Region area, Mask? within) =>
        within?.Parts().DefaultIfEmpty().Aggregate((all, part) => all.Union(part)).Intersect(area) is { IsEmpty: false } bounds
            ? bounds
            : area;

    /// <summary>For the candidates that the settings allow.</summary>
    private static Verdict[] Judge(
        DustSurvey survey,
        MarkDecision decision,
        InfraredDust? infrared,
        int widestDust,
        DustOptions options,
        Job job
    )
    {
        int[] allowed =
        [
            .. from index in Enumerable.Range(0, survey.Candidates.Length)
            let mark = survey.Candidates[index]
            where options.Kind == DustKind.Auto || options.Names(survey.Looks[index].IsBright)
            where mark.Width * mark.View.Scale <= (mark.IsDust ? widestDust : options.MaxSize ?? int.MaxValue)
            where options.Within is not { } within || mark.Places.Any(place => within[place.X, place.Y])
            select index,
        ];
        return job.Map(allowed, index =>
        {
            Candidate mark = survey.Candidates[index];
            (float odds, float chance) = decision.Judge(index, options.Kind != DustKind.Auto || options.Within is not null);
            float evidence = infrared?.Evidence(mark) ?? 0;
            return new Verdict(mark, odds + evidence + Leeway * options.Boldness > 0, evidence < 0 ? 0 : chance);
        });
    }

    /// <summary>A mark that both networks saw counts once, and the rim of a mended one not at all.</summary>
    private static int CountLeft(IEnumerable<Verdict> left, Mask mended)
    {
        var counted = new Mask(mended.Width, mended.Height);
        double expected = 0;
        foreach ((Candidate mark, _, float chance) in left.OrderByDescending(verdict => verdict.Chance))
        {
            expected += mark.Places.Any(place => mended[place.X, place.Y] || counted[place.X, place.Y]) ? 0 : chance;
            mark.AddTo(counted);
        }
        return (int)Math.Round(expected);
    }

    private sealed record Verdict(Candidate Mark, bool IsTaken, float Chance);
}
