using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

/// <summary>The menu has another name for it, since Paint.NET has a Reduce Noise of its own.</summary>
[PluginSupportInfo(typeof(SupportInfo))]
public sealed class ReduceNoiseEffect() : RestoreEffect("Remove Camera Noise", "denoise.png", hasDialog: true)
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
            Removes grain, blotches of colour, hot pixels and a sensor's stripes, and keeps edges.

            Brightness noise: at 100, just the grain that was measured goes. Raise it if grain remains, and lower it if skin or foliage goes waxy.
            Colour noise: the same for speckles of colour. It can go higher with little loss. For a film look, leave it at 100 and lower Brightness noise.
            Noise level: untick Measure it from the image to set it yourself.
            Strength: mixes the result with the original. A little grain often looks more natural than none.
            Adapt to this image: slower, and keeps more texture.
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
