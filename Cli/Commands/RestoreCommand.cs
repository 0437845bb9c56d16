using System.CommandLine;

namespace PatchRestore.Cli;

internal sealed class RestoreCommand : RecoveryCommand
{
    private static readonly PhotoOptions Defaults = new();

    private readonly StageFlags[] stages = [.. PhotoStage.All.Select(stage => new StageFlags(stage))];
    private readonly Option<bool> noInfrared = new("--no-infrared") { Description = "Ignore a TIFF's infrared channel" };

    public RestoreCommand(Terminal terminal, CancellationToken cancellation)
        : base(
            "restore",
            "Do what an old photo needs: mend JPEG blocks, cracks and dust, grain, blur and fading. Adapts only with --adapt.",
            terminal,
            cancellation
        )
    {
        foreach (StageFlags flags in stages)
        {
            Add(flags.Off, flags.Amount);
            Validators.Add(result =>
            {
                if (result.GetValue(flags.Off) && result.GetResult(flags.Amount) is not null)
                    result.AddError($"Give only one of {flags.Off.Name} and {flags.Amount.Name}.");
            });
        }
        Add(noInfrared);
    }

    protected override Restore Prepare(ParseResult parsed, Batch batch)
    {
        PhotoOptions options = stages.Aggregate(WithSharedSettings(parsed, Defaults), (sum, flags) => flags.Apply(parsed, sum));
        return (photo, _) =>
        {
            PhotoOptions own = options with
            {
                ToneCurve = ToneCurve.FromProfile(photo.Metadata.IccProfile),
                Infrared = parsed.GetValue(noInfrared) ? null : photo.Infrared,
            };
            PhotoRestoration restored = Restorer.RestorePhoto(photo, own);
            return new Outcome(restored.Restoration) { Report = () => restored.Report(null, Cancellation) };
        };
    }

    /// <summary>What stands for one stage's tick box and amount.</summary>
    private sealed class StageFlags(PhotoStage stage)
    {
        public Option<bool> Off { get; } =
            new($"--no-{stage.Name}") { Description = $"Leave out the stage '{stage.Label}'", Arity = ArgumentArity.Zero };

        public NumberOption<double> Amount { get; } =
            new($"--{stage.Name}-amount", "0-100", 0, 100, $"{stage.AmountMeaning} (default {Defaults.SettingOf(stage).Amount})");

        public PhotoOptions Apply(ParseResult parsed, PhotoOptions options) =>
            options.With(stage, new(!parsed.GetValue(Off), parsed.GetValue(Amount) ?? options.SettingOf(stage).Amount));
    }
}
