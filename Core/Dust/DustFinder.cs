using PatchRestore.Dust.Decision;
using PatchRestore.Dust.Scratches;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>The stages of the search: odds for each pixel, candidates, a verdict on each, and the outlines to mend.</summary>
internal static class DustFinder
{
    public static DustFinding Run(IImageSource photo, DustOptions options, Job job)
    {
        Memo memo = options.Cache?.Memo ?? new();
        object selection = (Region.Of(photo), options.Area, options.Within?.Fingerprint());
        object settings = (selection, options.MaxSize, options.Kind, options.Sensitivity, options.Infrared);
        return memo.Keep(settings, () => Find(photo, options, memo, job), job);
    }

    private static DustFinding Find(IImageSource photo, DustOptions options, Memo memo, Job job)
    {
        Region frame = Region.Of(photo),
            area = Searched(options.Area ?? frame, options.Within);
        int maxSize = options.MaxSize ?? UsualMaxSize(frame),
            sizes = MarkSurvey.SizesFor(maxSize);
        Overview overview = memo.Keep<Overview>(frame, () => new(photo, job.Silent), job.Silent);
        MarkSurvey dust =
            memo.Keep((frame, area, sizes), () => MarkSurvey.OfDust(overview, area, sizes, job), job, MarkNetwork.Dust);
        Candidate[] specks = [.. dust.Suspects.Select(suspect => suspect.Mark)];
        InfraredDust? infrared = memo.Keep((frame, area, sizes, options.Infrared), ReadInfrared, job.Silent).Channel;

        // Infrared shows all that lies on a film, so nothing else is looked for.
        MarkVerdict[] verdicts = infrared is not null
            ? job.Map(Array.FindAll(specks, mark => mark.Width <= maxSize), mark => infrared.Judge(mark, options.Boldness))
            :
            [
                .. dust.Judge(options, maxSize, job),
                .. Kept(overview, MarkSurvey.OfCracksAndSpots).Judge(options, options.MaxSize ?? int.MaxValue, job),
            ];
        TransportScratch[] straight = infrared is null ? Kept(overview.View, ScratchSearch.Find) : [];

        ILookup<bool, MarkVerdict> marks = verdicts.Where(own => IsSelected(own.Mark)).ToLookup(own => own.IsTaken);
        ILookup<bool, TransportScratch> lines = straight.ToLookup(line => IsScratch(line, options));
        (Mask holes, IVeil[] veils, Mask mended) = new MarkOutlines(overview.View, area, options.Within, job).Of(
            [.. marks[true].Select(verdict => verdict.Mark)],
            [.. lines[true]],
            infrared?.Find(area, maxSize, options.Boldness, job)
        );
        DustOptions named = options.Kind == DustKind.Auto ? options with { Kind = DustKind.Both } : options;
        return new(holes, veils, mended, 1 / overview.View.Gain)
        {
            Doubtful = CountLeft(marks[false], mended),
            Lines = [.. lines[false].Where(line => IsScratch(line, named))],
            UsesInfrared = infrared is not null,
        };

        Reading ReadInfrared() => new(options.Infrared is { } own ? InfraredDust.Of(photo, own, specks, job) : null);
        T Kept<TView, T>(TView view, Func<TView, Region, Job, T> search)
            where T : class => memo.Keep((frame, area), () => search(view, area, job.Silent), job.Silent);
        bool IsScratch(TransportScratch line, DustOptions settings) =>
            line.Width <= maxSize && ScratchDecision.Takes(line, straight, frame, settings);
        bool IsSelected(Candidate mark) => options.Within is not { } within || mark.AllPlaces.Any(at => within[at.X, at.Y]);
    }

    /// <summary>25 pixels at a megapixel, and 53 at twenty.</summary>
    private static int UsualMaxSize(Region frame) => Math.Max(12, (int)(0.8 * Math.Pow(frame.Area, 0.25)));

    /// <summary>A selection is judged by itself.</summary>
    private static Region Searched(Region area, Mask? within) =>
        within?.Parts().DefaultIfEmpty().Aggregate((all, part) => all.Union(part)).Intersect(area) is { IsEmpty: false } bounds
            ? bounds
            : area;

    /// <summary>A mark that both networks saw counts once, and the rim of a mended one not at all.</summary>
    private static int CountLeft(IEnumerable<MarkVerdict> left, Mask mended)
    {
        var counted = new Mask(mended.Width, mended.Height);
        double expected = 0;
        foreach ((Candidate mark, _, double chance) in left.OrderByDescending(verdict => verdict.Chance))
        {
            expected += mark.AllPlaces.Any(place => mended[place.X, place.Y] || counted[place.X, place.Y]) ? 0 : chance;
            mark.AddTo(counted);
        }
        return (int)Math.Round(expected);
    }

    private sealed record Reading(InfraredDust? Channel);
}
