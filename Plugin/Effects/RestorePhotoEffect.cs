using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

/// <summary>Paint.NET sorts a menu by name, so the space before this one's puts it first.</summary>
[PluginSupportInfo(typeof(SupportInfo))]
public sealed class RestorePhotoEffect() : RestoreEffect(" Restore Photo", "restore.png", hasDialog: true)
{
    private static readonly StageControls[] Stages = [.. PhotoStage.All.Select(stage => new StageControls(stage))];
    private static readonly CheckBox Adapt = SharedControls.Adapt(new PhotoOptions());

    private protected override string Help =>
        $"""
            Restores an old photo in one go. A ticked stage runs only if the photo needs it. If a scan holds several prints, select one.

            {string.Join('\n', PhotoStage.All.Select(stage => $"{stage.Label}. {stage.AmountMeaning}."))}
            Adapt to this image: slower, and keeps more texture.

            They run from top to bottom, and changing one does not redo those above it.
            """;

    private protected override Control[] Controls => [.. Stages.SelectMany(stage => stage.Rows), Adapt];

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token) =>
        new Recipe(
            Stages.Aggregate(
                new PhotoOptions { Adaptation = Adapt.AdaptationIn(token), Cache = Kept<PhotoCache>() },
                (options, stage) => stage.Apply(options, token)
            )
        );

    /// <summary>A stage's tick box, and its amount below.</summary>
    private sealed class StageControls
    {
        private readonly PhotoStage stage;
        private readonly CheckBox isOn;
        private readonly WholeSlider amount;

        public StageControls(PhotoStage stage)
        {
            StageSetting initial = new PhotoOptions().SettingOf(stage);
            string firstSentence = stage.AmountMeaning.Split('.')[0];
            this.stage = stage;
            isOn = new(stage.Name, stage.Label, initial.IsOn);
            amount = new($"{stage.Name}Amount", firstSentence, (int)initial.Amount, 0, 100) { OnlyIf = isOn };
        }

        public Control[] Rows => [isOn, amount];

        public PhotoOptions Apply(PhotoOptions options, PropertyBasedEffectConfigToken? token) =>
            options.With(stage, new(isOn.In(token), amount.In(token)));
    }

    private sealed record Recipe(PhotoOptions Options) : IRecipe
    {
        public Painter Start(Layer layer, CancellationToken cancellation)
        {
            PhotoOptions options = Options with { Area = layer.SelectionBounds, ToneCurve = layer.ReadToneCurve() };
            return layer.Report.Assess(Restorer.RestorePhoto(layer, options).Restoration, cancellation).Read;
        }
    }
}
