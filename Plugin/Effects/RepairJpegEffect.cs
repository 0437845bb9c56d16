using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

[PluginSupportInfo(typeof(SupportInfo))]
public sealed class RepairJpegEffect() : RestoreEffect("Repair JPEG", "jpeg.png", hasDialog: true)
{
    private protected override string Help =>
        """
            Removes the blocks, the ripples round edges and the bands in skies that saving as a JPEG leaves. It reads from the pixels how the image was saved, so use it first: before shrinking, straightening or changing colours. A picture that was cropped, enlarged or pasted into a screenshot is found too. If a small one is missed, select it.

            Strength: mixes the result with the original.
            """;

    private protected override Control[] Controls => [SharedControls.Strength];

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token) =>
        new Recipe(new JpegOptions { Strength = SharedControls.Strength.In(token) });

    private sealed record Recipe(JpegOptions Options) : IRecipe
    {
        public Painter Start(Layer layer, CancellationToken cancellation) =>
            layer.Report.Assess(Restorer.RepairJpeg(layer, Options with { Area = layer.SelectionBounds }), cancellation).Read;
    }
}
