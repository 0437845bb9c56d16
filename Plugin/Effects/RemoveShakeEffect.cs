using PaintDotNet;
using PaintDotNet.Effects;

namespace PatchRestore.Plugin;

/// <summary>Deblur with an estimated blur, and nothing to choose.</summary>
[PluginSupportInfo(typeof(SupportInfo))]
public sealed class RemoveShakeEffect() : RestoreEffect("Remove Shake", "shake.png", hasDialog: true)
{
    private static readonly CheckBox Adapt = SharedControls.Adapt(new DeblurOptions());

    private protected override string Help =>
        """
            Works out how the camera moved, or how far it missed the focus, and undoes it. Parts that are sharp, or blurred in another way, stay as they are. The first preview takes a while. If only the subject is blurred, select it first.

            Strength: lower it if the photo looks harsh, or if edges have echoes.
            Adapt to this image: slower, and keeps a little more detail.

            If no shake is found and the photo is soft, use Deblur, in the same menu, with the kind Soft, measured. If the wrong one is found, select a detailed part at one distance, or describe the blur yourself in Deblur.
            """;

    private protected override Control[] Controls => [SharedControls.Strength, Adapt];

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token) =>
        new DeblurRecipe(
            new EstimatedBlur(new BlurSearchOptions()),
            new DeblurOptions
            {
                Strength = SharedControls.Strength.In(token),
                Adaptation = Adapt.AdaptationIn(token),
                Cache = Kept<DeblurCache>(),
            }
        );
}
