using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

/// <summary>Deblur with an estimated blur, and nothing to choose.</summary>
[PluginSupportInfo(typeof(SupportInfo))]
public sealed class RemoveShakeEffect() : RestoreEffect("Remove Shake", "shake.png", hasDialog: true)
{
    private static readonly CheckBox Adapt = SharedControls.Adapt(new DeblurOptions());

    private LastSearch<BlurSearchOptions, BlurFinding>? search;
    private DeblurCache? cache;

    private protected override string Help =>
        """
            Works out how the camera moved, or how far it missed the focus, and undoes it. Parts that are sharp already, or blurred in another way, stay as they are. The first preview takes a while; the later ones are quicker. If only the subject is blurred, select it first.

            Strength: mixes the result with the original. Lower it if the photo looks harsh, or if edges have echoes.

            Adapt to this image: compares each detail with similar ones nearby. It takes about twice as long, and gains little on a real shake.

            If no blur is found, or the wrong one, select a detailed part at one distance, or describe the blur yourself in Deblur, in the same menu.
            """;

    private protected override Control[] Controls => [SharedControls.Strength, Adapt];

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token) =>
        new DeblurRecipe(
            new EstimatedBlur(search ??= new(), new BlurSearchOptions()),
            new DeblurOptions
            {
                Strength = SharedControls.Strength.In(token),
                Adaptation = Adapt.AdaptationIn(token),
                Cache = cache ??= new(),
            }
        );
}
