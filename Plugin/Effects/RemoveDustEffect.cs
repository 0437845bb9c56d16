using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

[PluginSupportInfo(typeof(SupportInfo))]
public sealed class RemoveDustEffect() : RestoreEffect("Remove Dust and Scratches", "dust.png", hasDialog: true)
{
    private static readonly DustOptions Defaults = new();

    private static readonly WholeSlider Sensitivity = new("Sensitivity", "Sensitivity", (int)Defaults.Sensitivity, 0, 100);

    private static readonly DropDown<DustKind> Kind = new(
        "Kind",
        "Kind of marks",
        Defaults.Kind,
        (DustKind.Auto, "Automatic"),
        (DustKind.Bright, "Bright (as on a negative)"),
        (DustKind.Dark, "Dark (as on a slide)"),
        (DustKind.Both, "Both")
    );

    private static readonly CheckBox AutomaticSize = new(
        "AutomaticSize",
        "Follow the size of the image",
        Defaults.MaxSize is null,
        heading: "Size"
    );

    private static readonly WholeSlider Size = new("Size", "Widest mark (pixels)", 12, 1, 200) { Unless = AutomaticSize };
    private static readonly CheckBox ShowMarks = new("ShowMarks", "Show what was found (untick before OK)", false);

    private protected override string Help =>
        """
            Mends cracks, creases, scratches, dust and sensor spots on the current layer. No other pixel changes. If some stay, select roughly around them and run it again. Mend the rest with Heal Selection, in the same menu.

            Sensitivity: raise it if faint marks stay, and lower it if the picture's own small details go.
            Kind of marks: cracks are bright, and so is dust on a negative. It is dark on a slide or a sensor. Naming the kind also takes lone marks, and scratches across the whole frame.
            Widest mark: untick Follow the size of the image to set it yourself. A hair can have any length.
            Show what was found: tints the marks instead. The tint is drawn into the image, so untick it before OK.
            """;

    private protected override Control[] Controls => [Sensitivity, Kind, AutomaticSize, Size, ShowMarks];

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token) =>
        new Recipe(
            new DustOptions
            {
                Sensitivity = Sensitivity.In(token),
                Kind = Kind.In(token),
                MaxSize = AutomaticSize.In(token) ? null : Size.In(token),
                Preview = ShowMarks.In(token),
                Cache = Kept<DustCache>(),
            }
        );

    private sealed record Recipe(DustOptions Options) : IRecipe
    {
        public Painter Start(Layer layer, CancellationToken cancellation)
        {
            // With nothing selected the host selects all, which says nothing of damage.
            Mask selection = layer.ReadSelection(cancellation);
            DustOptions options = Options with { Within = selection.Count < (long)layer.Width * layer.Height ? selection : null };
            return layer.Report.Assess(Restorer.RemoveDust(layer, options), cancellation).Read;
        }
    }
}
