using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

[PluginSupportInfo(typeof(SupportInfo))]
public sealed class ReduceNoiseEffect() : RestoreEffect("Reduce Noise", "denoise.png", hasDialog: true)
{
    private static readonly DenoiseOptions Defaults = new();

    private static readonly WholeSlider Brightness = new(
        "Brightness",
        "Brightness noise (%)",
        (int)Defaults.BrightnessAmount,
        0,
        200
    );

    private static readonly WholeSlider Colour = new("Colour", "Colour noise (%)", (int)Defaults.ColourAmount, 0, 200);
    private static readonly CheckBox Adapt = SharedControls.Adapt(Defaults);

    private protected override string Help =>
        """
            Removes grain, blotches of colour and hot pixels, and keeps edges.

            Brightness noise: how much of the light and dark grain to remove. At 100, just what was measured goes. Raise it if grain remains, and lower it if skin or foliage goes waxy.

            Colour noise: the same for the speckles and blotches of colour. It can go higher with little loss. To keep a film look, leave this at 100 and lower Brightness noise.

            Noise level: untick Measure it from the image to set one level yourself, for the whole image.

            Strength: mixes the result with the original. A little grain often looks more natural than none.

            Adapt to this image: compares each detail with similar ones nearby. Slower, and keeps more texture.
            """;

    private protected override Control[] Controls =>
        [Brightness, Colour, SharedControls.AutomaticNoise, SharedControls.Noise, SharedControls.Strength, Adapt];

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token) =>
        new Recipe(
            new DenoiseOptions
            {
                BrightnessAmount = Brightness.In(token),
                ColourAmount = Colour.In(token),
                Noise = SharedControls.NoiseIn(token),
                Strength = SharedControls.Strength.In(token),
                Adaptation = Adapt.AdaptationIn(token),
            }
        );

    private sealed record Recipe(DenoiseOptions Options) : IRecipe
    {
        public Painter Start(Layer layer, CancellationToken cancellation) =>
            layer.Report.Assess(Restorer.Denoise(layer, Options with { Area = layer.SelectionBounds }), cancellation).Read;
    }
}
