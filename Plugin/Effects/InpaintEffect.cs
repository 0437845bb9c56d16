using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

[PluginSupportInfo(typeof(SupportInfo))]
public class InpaintEffect : RestoreEffect
{
    private static readonly CheckBox AllLayers = new("AllLayers", "Sample all layers", false);
    private static readonly CheckBox Adapt = SharedControls.Adapt(new InpaintOptions());
    private static readonly WholeSlider Grain = new("Grain", "Grain (%)", (int)new InpaintOptions().Grain, 0, 200);
    private static readonly Button Seed = new("Seed", "For wide selections", "Try another fill");

    private static readonly DropDown<SourceDirection> TakeFrom = new(
        "TakeFrom",
        "Take from",
        SourceDirection.AllAround,
        (SourceDirection.AllAround, "All around"),
        (SourceDirection.Sides, "The sides"),
        (SourceDirection.AboveAndBelow, "Above and below"),
        (SourceDirection.Left, "The left"),
        (SourceDirection.Right, "The right"),
        (SourceDirection.Above, "Above"),
        (SourceDirection.Below, "Below")
    );

    private static readonly CheckBox AutomaticDistance = new("AutomaticDistance", "Follow the selection's size", true);

    private static readonly WholeSlider Distance = new("Distance", "Distance (px)", 100, InpaintOptions.LeastSourceDistance, 2000)
    {
        Unless = AutomaticDistance,
    };

    public InpaintEffect()
        : this("Inpaint Selection", "inpaint.png", hasDialog: true) { }

    private protected InpaintEffect(string name, string icon, bool hasDialog)
        : base(name, icon, hasDialog) { }

    private protected override string Help =>
        """
            Fills the selection from its surroundings. Select a little generously.

            Sample all layers: fills from the picture as you see it, and puts only the fill on this layer, which can be an empty one.
            Adapt to this image: slower, and cleaner on edges and patterns.
            Grain: at 100, the fill is as grainy as its surroundings.
            Try another fill: copies differently into parts over about 30 pixels wide.
            Take from: where texture is copied from. The sides suit a fence or a horizon.
            Distance: untick Follow the selection's size to set how far it may come from.

            Heal Selection does this in one click, and Ctrl+F repeats it.
            """;

    private protected override Control[] Controls => [AllLayers, Adapt, Grain, Seed, TakeFrom, AutomaticDistance, Distance];

    /// <summary>
    /// The host's blending along an antialiased rim would let part of the blemish show through, and an aliased selection would
    /// lose the faint half of that rim. So the effect takes the whole canvas, and leaves alone what is not selected.
    /// </summary>
    private protected override BitmapEffectRenderingFlags Flags => BitmapEffectRenderingFlags.DisableSelectionClipping;

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token) =>
        new FillRecipe(
            new InpaintOptions
            {
                Adaptation = Adapt.AdaptationIn(token),
                Grain = Grain.In(token),
                Seed = Seed.In(token),
                TakeFrom = TakeFrom.In(token),
                SourceDistance = AutomaticDistance.In(token) ? null : Distance.In(token),
            },
            AllLayers.In(token)
        );
}
