using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

[PluginSupportInfo(typeof(SupportInfo))]
public class InpaintEffect : RestoreEffect
{
    private static readonly CheckBox Adapt = SharedControls.Adapt(new InpaintOptions());
    private static readonly Button Seed = new("Seed", "For wide selections", "Try another fill");

    public InpaintEffect()
        : this("Inpaint Selection", "inpaint.png", hasDialog: true) { }

    private protected InpaintEffect(string name, string icon, bool hasDialog)
        : base(name, icon, hasDialog) { }

    private protected override string Help =>
        """
            Fills the selection from its surroundings. Select a scratch, a spot, lettering or a whole object, a little generously: anything left outside the selection, such as a halo or a shadow, is carried into the fill.

            Adapt to this image: learns from the photo's own detail. Slower, and cleaner on edges and patterns.

            Try another fill: a selection wider than about 25 pixels is filled with texture copied from nearby, and each press copies differently. Thin selections have only one fill.

            Heal Selection, in the same menu, does this in one click. Ctrl+F repeats it on the next selection.
            """;

    private protected override Control[] Controls => [Adapt, Seed];

    /// <summary>Blending along an antialiased rim would let part of the blemish show through.</summary>
    private protected override BitmapEffectRenderingFlags Flags => BitmapEffectRenderingFlags.ForceAliasedSelectionQuality;

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token) =>
        new Recipe(new InpaintOptions { Adaptation = Adapt.AdaptationIn(token), Seed = Seed.In(token) });

    private sealed record Recipe(InpaintOptions Options) : IRecipe
    {
        public Restoration Start(Layer layer, CancellationToken cancellation)
        {
            // With nothing selected, the host reports the whole canvas as selected.
            Mask selection = layer.ReadSelection(cancellation);
            return selection.Count < (long)layer.Width * layer.Height
                ? Restorer.Inpaint(layer, selection, Options)
                : throw new RestoreException(
                    "Select the part to fill first. With nothing selected, or everything, there is nothing to fill it from."
                );
        }
    }
}
