using PatchRestore.Dust.Scratches;
using PatchRestore.Execution;

namespace PatchRestore.Dust;

/// <summary>Surveys a photo, and chooses the marks that the settings take.</summary>
internal static class DustFinder
{
    public static DustFinding Run(IImageSource photo, DustOptions options, Job job)
    {
        Memo memo = options.Cache?.Memo ?? new();
        Region frame = Region.Of(photo),
            area = options.Area ?? frame;
        int maxSize = options.MaxSize ?? UsualMaxSize(frame);
        return memo.Keep((frame, area, maxSize, options.Kind, options.Sensitivity, options.Infrared), Find, job);

        DustFinding Find()
        {
            int sizes = DustSurvey.SizesFor(maxSize);
            DustSurvey survey = memo.Keep<DustSurvey>((frame, area, sizes), () => new(photo, area, sizes, job), job);
            if (options.Infrared is not { } channel || InfraredDust.Of(photo, channel, survey.Candidates, job) is not { } shadows)
                return Choose(survey, photo, maxSize, options, job);
            Mask marks = Visible(Confirmed(survey, shadows, maxSize, options, job), photo, area, rim: 1, job);
            return new(marks, marks.Count == 0 ? [DustNotices.NothingFound] : []);
        }
    }

    /// <summary>25 pixels at a megapixel, and 53 at twenty.</summary>
    private static int UsualMaxSize(Region frame) => Math.Max(12, (int)(0.8 * Math.Pow(frame.Area, 0.25)));

    /// <summary>What is fine in a reduced photo has been judged better at the size before.</summary>
    private static IEnumerable<Candidate> OfRightSize(DustSurvey survey, int maxSize) =>
        survey.Candidates.Where(mark => mark.Width <= maxSize && (mark.Scale == 1 || mark.Width > 2 * mark.Scale));

    /// <summary>What is plain in the infrared channel, and the picture's own marks that cast a shadow there.</summary>
    private static Mask Confirmed(DustSurvey survey, InfraredDust infrared, int maxSize, DustOptions options, Job job)
    {
        Mask marks = infrared.Find(survey.Area, maxSize, options.Sensitivity, job);
        Candidate[] likely = [.. OfRightSize(survey, maxSize).Where(mark => !mark.IsFaint)];
        foreach ((Candidate mark, _) in likely.Zip(job.Map(likely, infrared.Confirms)).Where(pair => pair.Second))
            mark.AddTo(marks);
        return marks;
    }

    private static DustFinding Choose(DustSurvey survey, IImageSource photo, int maxSize, DustOptions options, Job job)
    {
        var thresholds = new DustThresholds(survey, options.Kind);
        ILookup<bool, Candidate> candidates = OfRightSize(survey, maxSize)
            .ToLookup(mark => thresholds.SensitivityFor(mark) < options.Sensitivity);
        ILookup<bool, TransportScratch> scratches = survey
            .Scratches.Where(scratch => scratch.Width <= maxSize)
            .ToLookup(scratch => thresholds.SensitivityFor(scratch) < options.Sensitivity);

        Mask holes = new(photo.Width, photo.Height),
            veiled = new(photo.Width, photo.Height);
        foreach (Candidate candidate in candidates[true])
            candidate.AddTo(holes);
        foreach (TransportScratch scratch in scratches[true])
            scratch.AddTo(scratch.IsOpaque ? holes : veiled, survey.Area);
        holes = Visible(holes, photo, survey.Area, rim: 1, job);
        Mask marks = Visible(veiled, photo, survey.Area, rim: 0, job);
        foreach (Region part in holes.Parts(256))
            marks.Mark(part, (x, y) => holes[x, y]);
        return new(holes, [.. DustNotices.For(survey, options, marks.Count > 0, candidates, scratches[false])])
        {
            Scratches = [.. scratches[true].Where(scratch => !scratch.IsOpaque)],
            Marks = marks,
            White = survey.White,
        };
    }

    /// <summary>Adds a rim of 0 or 1 pixels, where softness or sharpening leaves a halo, and drops what is transparent.</summary>
    private static Mask Visible(Mask marks, IImageSource photo, Region area, int rim, Job job)
    {
        var mask = new Mask(photo.Width, photo.Height);
        foreach (Region part in marks.Parts(256))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Region window = part.Grow(rim).Intersect(area);
            if (window.IsEmpty)
                continue;
            Raster pixels = photo.Read(window);
            mask.Mark(window, (x, y) =>
                (Has(x, y) || Has(x - rim, y) || Has(x + rim, y) || Has(x, y - rim) || Has(x, y + rim))
                && (!pixels.HasAlpha || pixels.Alpha[(y - window.Y) * window.Width + x - window.X] > 0)
            );
        }

        // If nothing were left to fill from, these would be no marks on a picture.
        return mask.Count < mask.Frame.Area ? mask : new Mask(photo.Width, photo.Height);

        bool Has(int x, int y) => (uint)x < marks.Width && (uint)y < marks.Height && marks[x, y];
    }
}
