using PatchRestore.Execution;
using PatchRestore.Tiling;

namespace PatchRestore.Restoring;

/// <summary>What a stage has to work on.</summary>
/// <param name="Stage">The stage.</param>
/// <param name="Changes">What the earlier stages have done.</param>
/// <param name="Original">The photo without those changes.</param>
/// <param name="Options">The settings of all stages.</param>
internal sealed record StageInput(PhotoStage Stage, Retouching Changes, IImageSource Original, PhotoOptions Options)
{
    /// <summary>The photo as the earlier stages have left it.</summary>
    public IImageSource Photo { get; } = Changes.Over(Original);

    public Region Frame => Region.Of(Photo);

    public double Amount => Options.SettingOf(Stage).Amount;

    /// <summary>Something that is measured in the photo, and need not be again when only the amount changes.</summary>
    public T Measured<T>(Func<T> measure, Job job)
        where T : class => Options.Keep((Changes, Options.ToneCurve), measure, job, Stage);

    /// <summary>A feature's own options, with the settings that all stages share.</summary>
    public T Shared<T>(T own)
        where T : RestoreOptions =>
        own with { Dictionary = Options.Dictionary, Adaptation = own.Adaptation | Options.Adaptation, Threads = Options.Threads };
}
