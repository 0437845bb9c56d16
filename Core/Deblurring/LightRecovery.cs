using PatchRestore.Camera;
using PatchRestore.Deblurring.Finishing;
using PatchRestore.Deblurring.Search;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;
using PatchRestore.Solving.Similarity;
using PatchRestore.Solving.Sparse;

namespace PatchRestore.Deblurring;

/// <summary>A filter's recovery in linear light, on the schedule that each part of a canvas needs.</summary>
/// <param name="Filter">What to undo.</param>
/// <param name="Curve">Of its capture.</param>
/// <param name="Dictionary">The atoms.</param>
/// <param name="Weight">nu.</param>
/// <param name="Refines">Whether similar patches follow the dictionary.</param>
internal sealed record LightRecovery(DeblurFilter Filter, ToneCurve Curve, PatchDictionary Dictionary, float Weight, bool Refines)
{
    private const int RoundsBeforeRefining = 20;

    /// <summary>Runs the dictionary's part on a data term, and returns the companded light in opponent colours.</summary>
    public static Planes Deconvolve(LightData data, Canvas canvas, PatchDictionary dictionary, float weight, Job job)
    {
        var image = new Planes(data.Light.Blank(), ColourSpace.Opponent);
        data.Compand(0, image[0].Rows, image);
        var prior = new DictionaryPrior(
            dictionary.Tables,
            canvas.Corners(Partition.Spread),
            image,
            luma: new(weight, data.Schedule.Thresholds.Luma),
            chroma: new(data.Schedule.ChromaWeight * weight, data.Schedule.Thresholds.Chroma)
        )
        {
            ChromaRests = true,
        };
        Solver.Run(prior, data, data.Schedule.Rounds, image, job);
        return image;
    }

    /// <summary>Returns stored values in R, G and B. The canvas's unknown pixels must have been filled in.</summary>
    public Planes Run(Canvas canvas, Job job)
    {
        bool hasHighlights = Highlights.AreIn(canvas.Colours);
        if (Refines)
            return Solve(canvas, Schedule.Full(hasHighlights) with { Rounds = RoundsBeforeRefining }, job);
        if (!Filter.Finishes || !LearnedFinish.SeesAllOf(Filter.Kernel))
            return Solve(canvas, Schedule.Full(hasHighlights), job);
        if (Filter.IsFound)
            return Solve(canvas, Schedule.Wary(hasHighlights), job);
        Region lamps = Lamps.Bounds(canvas, Filter.Kernel, job);
        return lamps.IsEmpty ? Solve(canvas, Schedule.Brief(hasHighlights), job) : SolveWithLamps(canvas, lamps, job);
    }

    /// <summary>A glint takes its long schedule in a small tile of its own, and is hidden from the brief one.</summary>
    private Planes SolveWithLamps(Canvas canvas, Region lamps, Job job)
    {
        int margin = Math.Max(Filter.Margin.X, Filter.Margin.Y);
        Region glare = lamps.Grow(margin).Intersect(canvas.Seen),
            seen = glare.Grow(margin).Intersect(canvas.Seen);
        Planes near = canvas.Cut(canvas.Colours, glare);
        if (2 * seen.Area > canvas.Seen.Area || !IsGlint(near))
            return Solve(canvas, Schedule.Wary(hasLamps: true), job);

        // The two solves share their memory.
        canvas.Briefly(() =>
        {
            Canvas tile = Filter.CanvasAround(canvas.Original, seen.Within(canvas.Seen), canvas.Known.Workspace);
            SmoothFill.Apply(tile.Colours, tile.Known, job);
            foreach ((Matrix solved, Matrix kept) in Solve(tile, Schedule.Wary(hasLamps: true), job.Part(0.5)).Zip(near))
                kept.Paste(tile.Cut(solved, glare.Within(canvas.Seen)), 0, 0);
        });
        Canvas rest = canvas.Hiding(lamps);
        SmoothFill.Apply(rest.Colours, rest.Known, job);
        Planes whole = Solve(rest, Schedule.Brief(hasHighlights: true), job.Part(0.5));
        foreach ((Matrix channel, Matrix part) in whole.Zip(near))
            canvas.Paste(part, glare, channel);
        return whole;
    }

    /// <summary>
    /// Whether a lamp's trouble ends with its glare. One in the dark stands among fainter lights, and under a streak
    /// even its faint rim would echo far.
    /// </summary>
    private bool IsGlint(Planes glare)
    {
        const double MostAspect = 1.2,
            MiddleGrey = 0.5;
        (double longAxis, double shortAxis, _) = KernelShape.Axes(Filter.Kernel);
        return longAxis <= MostAspect * shortAxis && glare.Any(channel => channel.Mean() > MiddleGrey);
    }

    private Planes Solve(Canvas canvas, Schedule schedule, Job job)
    {
        Capture capture = Filter.Capture;
        var data = new LightData(Filter.Kernel, canvas.Colours, canvas.Known, capture, schedule, job);
        Planes image = Deconvolve(data, canvas, Dictionary, Weight, job.Part(Refines ? 0.4 : 1));

        // Demosaicing clumps the noise, and similar patches would keep the clumps as detail.
        if (Refines)
            Refinement.Run(data, capture.Noise * (1 + 1.5f * capture.Softness), passes: 2, image, canvas.Place, job.Part(0.6));
        return new(job.Map<Matrix, Matrix>(data.Light, Curve.Stored), ColourSpace.Rgb);
    }
}
