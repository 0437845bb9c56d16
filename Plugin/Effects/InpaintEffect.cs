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
            Fills the selection from its surroundings. Select a scratch, a spot, lettering or a whole object, a little generously: anything left outside the selection, such as a halo or a shadow, is carried into the fill.

            Sample all layers: fills from the picture as you see it, and puts only the fill on this layer. Work on an empty layer above the photo, and you can erase any fill later. Hide the layers above that one first.

            Adapt to this image: learns from the photo's own detail. Slower, and cleaner on edges and patterns.

            Grain: at 100, the fill is as grainy as its surroundings. Raise it if the spot looks too smooth, and lower it if it looks gritty.

            Try another fill: a selection wider than about 30 pixels is filled with texture copied from nearby, and each press copies differently. Thin selections have only one fill.

            Take from: where that texture is copied from. If something unwanted is copied in, choose a direction away from it. The sides suit a fence or a horizon.

            Distance: untick Follow the selection's size to set how far from the selection it may come from.

            Heal Selection, in the same menu, does this in one click, and samples all layers by itself on an empty one. Ctrl+F repeats it on the next selection.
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
