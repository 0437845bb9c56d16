using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Tiling;

namespace PatchRestore.Restoring;

/// <summary>Runs the stages in their order, each on what the one before has left, and reports what they did.</summary>
internal sealed class PhotoPlan : IPlan
{
    private const int LongestTile = 256,
        LargePhoto = 4_000_000; // In pixels.

    private readonly CroppedPhoto original;
    private readonly PhotoOptions options;
    private readonly List<(PhotoStage Stage, string Deed)> done = [];
    private readonly IImageSource restored;

    public PhotoPlan(IImageSource photo, PhotoOptions options, Job job)
    {
        Region area = options.Area ?? Region.Of(photo);
        (original, this.options) = (new CroppedPhoto(photo, area), options);
        object adaptation = (options.Adaptation, options.Dictionary);
        Retouching changes = options.Keep(area, () => new Retouching(Region.Of(original)), job.Silent);

        // JPEG's grid shows only in the pixels as they were stored. Marks would pass for detail in the noise's measure, and
        // noise for sharpness in the blur's.
        changes = Run(PhotoStage.Jpeg, Stages.RepairJpeg, changes, null, job.Part(0.15));
        changes = Run(PhotoStage.Dust, Stages.MendMarks, changes, (adaptation, options.Infrared), job.Part(0.3));
        changes = Run(PhotoStage.Noise, Stages.ReduceGrain, changes, adaptation, job.Part(0.2));
        changes = Run(PhotoStage.Blur, Stages.Sharpen, changes, (adaptation, options.ToneCurve), job.Part(0.3));
        changes = Run(PhotoStage.Colour, Stages.RestoreColour, changes, options.ToneCurve, job.Part(0.05));

        restored = changes.Over(original);
        Tiles = done.Count == 0 ? [] : area.Split(LongestTile);
        Report = new(done, skipsStages: !PhotoStage.All.All(stage => options.SettingOf(stage).MayRun));
    }

    public PhotoReport Report { get; }

    public IReadOnlyList<Region> Tiles { get; }

    public IReadOnlyList<string> Notices => [Report.Summary];

    public Raster Solve(Region tile, Job job)
    {
        job.Advance(1);
        return restored.Read(original.InPart(tile));
    }

    /// <param name="stage">Which it is.</param>
    /// <param name="decide">What it would do, or null if the photo does not need it.</param>
    /// <param name="before">The changes so far.</param>
    /// <param name="settings">All that its result depends on, besides those and its amount.</param>
    /// <param name="job">Where to run.</param>
    private Retouching Run(
        PhotoStage stage,
        Func<StageInput, Job, Treatment?> decide,
        Retouching before,
        object? settings,
        Job job
    )
    {
        StageSetting setting = options.SettingOf(stage);
        if (!setting.MayRun)
        {
            job.Advance(1);
            return before;
        }
        Outcome outcome = options.Keep((before, setting, settings), Treat, job, stage);
        if (outcome.Deed is { } deed)
            done.Add((stage, deed));
        return outcome.Changes;

        Outcome Treat()
        {
            TrimIfLarge();
            Treatment? treatment = decide(new(stage, before, original, options), job.Part(0.3));
            if (treatment is { Plan.Tiles.Count: > 0 })
            {
                TrimIfLarge();
                Retouching after = before.Then(treatment.Plan, original, usesUp: options.Cache is null, job.Part(0.7));
                return new(after, treatment.Deed);
            }
            job.Advance(0.7);
            return new(before, null);
        }
    }

    /// <summary>The last step's scratch and replaced pixels would otherwise stay on top of the next one's.</summary>
    private void TrimIfLarge()
    {
        if (Region.Of(original).Area <= LargePhoto)
            return;
        WorkspacePool.LetGo();
        Heap.Shrink();
    }

    private sealed record Outcome(Retouching Changes, string? Deed);
}
