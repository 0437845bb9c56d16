using PatchRestore.Execution;

namespace PatchRestore;

/// <summary>The settings of <see cref="Restorer.RestorePhoto"/>.</summary>
public sealed record PhotoOptions() : RestoreOptions(Adaptation.None)
{
    /// <inheritdoc cref="PhotoStage.Jpeg"/>
    public StageSetting Jpeg { get; init; } = new(true, 100);

    /// <summary>Mends cracks and dust. The amount is <see cref="DustOptions.Sensitivity"/>.</summary>
    public StageSetting Dust { get; init; } = new(true, new DustOptions().Sensitivity);

    /// <summary>Reduces grain and noise. By default a little grain stays, without which a print looks like plastic.</summary>
    public StageSetting Noise { get; init; } = new(true, 60);

    /// <inheritdoc cref="PhotoStage.Blur"/>
    public StageSetting Blur { get; init; } = new(true, 100);

    /// <inheritdoc cref="PhotoStage.Colour"/>
    public StageSetting Colour { get; init; } = new(true, 100);

    /// <summary>The part to take for the photo, such as one of several prints on a scan, or null for all.</summary>
    public Region? Area { get; init; }

    /// <inheritdoc cref="DeblurOptions.ToneCurve"/>
    public ToneCurve? ToneCurve { get; init; }

    /// <inheritdoc cref="DustOptions.Infrared"/>
    public IImageSource? Infrared { get; init; }

    /// <summary>Where to keep each stage's result, for further calls on the same picture, or null to keep nothing.</summary>
    public PhotoCache? Cache { get; init; }

    /// <summary>The setting of a stage.</summary>
    public StageSetting SettingOf(PhotoStage stage)
    {
        ArgumentNullException.ThrowIfNull(stage);
        return stage == PhotoStage.Jpeg ? Jpeg
            : stage == PhotoStage.Dust ? Dust
            : stage == PhotoStage.Noise ? Noise
            : stage == PhotoStage.Blur ? Blur
            : Colour;
    }

    /// <summary>These options, with another setting for one stage.</summary>
    public PhotoOptions With(PhotoStage stage, StageSetting setting)
    {
        ArgumentNullException.ThrowIfNull(stage);
        return stage == PhotoStage.Jpeg ? this with { Jpeg = setting }
            : stage == PhotoStage.Dust ? this with { Dust = setting }
            : stage == PhotoStage.Noise ? this with { Noise = setting }
            : stage == PhotoStage.Blur ? this with { Blur = setting }
            : this with { Colour = setting };
    }

    /// <summary><see cref="Memo.Keep"/>, if there is a cache. Without one, no stage's pixels outlive the next stage.</summary>
    internal T Keep<T>(object settings, Func<T> compute, Job job, PhotoStage? stage = null)
        where T : class => Cache?.Memo.Keep(settings, compute, job, stage) ?? compute();

    internal override void Check()
    {
        base.Check();
        if (PhotoStage.All.FirstOrDefault(stage => SettingOf(stage).Amount is not (>= 0 and <= 100)) is { } wrong)
            throw new RestoreException($"The {wrong.Name} amount must be from 0 to 100.");
    }
}
