using PaintDotNet;
using PaintDotNet.Effects;
using static PatchRestore.Plugin.BlurKind;

namespace PatchRestore.Plugin;

[PluginSupportInfo(typeof(SupportInfo))]
public sealed class DeblurEffect() : RestoreEffect("Deblur", "deblur.png", hasDialog: true)
{
    private static readonly DropDown<BlurKind> Kind = new(
        "Kind",
        "Kind of blur",
        Measured,
        (Measured, "Soft, measured"),
        (Soft, "Soft (Gaussian)"),
        (Defocus, "Out of focus"),
        (Motion, "Motion"),
        (Box, "Box"),
        (FromFile, "From a file"),
        (Estimate, "Estimate from the image")
    );

    private static readonly Slider Softness = new("Softness", "Softness (pixels)", 1, 0.3, 20) { OnlyFor = (Kind, Soft) };
    private static readonly Slider Radius = new("Radius", "Out-of-focus radius (pixels)", 2.5, 0.5, 60)
    {
        OnlyFor = (Kind, Defocus),
    };
    private static readonly Slider Length = new("Length", "Motion length (pixels)", 7, 1, 200) { OnlyFor = (Kind, Motion) };
    private static readonly AngleChooser Angle = new("Angle", "Motion direction") { OnlyFor = (Kind, Motion) };
    private static readonly Slider Side = new("Side", "Box size (pixels)", 3, 1, 100) { OnlyFor = (Kind, Box) };

    private static readonly FileChooser File = new(
        "File",
        "Blur file: a picture of a point of light, or a text matrix",
        "png",
        "tif",
        "bmp",
        "jpg",
        "txt",
        "csv"
    )
    {
        OnlyFor = (Kind, FromFile),
    };

    private static readonly WholeSlider Widest = new(
        "Widest",
        "Widest blur to look for (pixels)",
        new BlurSearchOptions().MaxSize,
        BlurSearchOptions.SmallestSize,
        BlurSearchOptions.LargestSize
    )
    {
        OnlyFor = (Kind, Estimate),
    };

    private static readonly DropDown<BlurredLight> Light = new(
        "Light",
        "Blurred by",
        new DeblurOptions().Light,
        (BlurredLight.Auto, "Automatic"),
        (BlurredLight.Linear, "The camera (linear light)"),
        (BlurredLight.Stored, "A program (stored values)")
    );

    private static readonly CheckBox Adapt = SharedControls.Adapt(new DeblurOptions());
    private static readonly CheckBox Finish =
        new("Finish", "Finish: spare sharp parts, remove ripples", new DeblurOptions().Finish);
    private static readonly CheckBox ShowBlur = new("ShowBlur", "Show the blur's shape (untick before OK)", false);

    private volatile bool showsBlur;

    private protected override string Help =>
        """
            Undoes a blur. Select a part for a quick preview of a large photo.

            Kind of blur: Soft, measured suits a cheap lens, a slightly missed focus or a scan. For camera shake, choose Estimate from the image.
            Softness, Out-of-focus radius, Motion length, Box size: raise it for as long as the image gets sharper. Turn Motion direction along the streaks.
            Blur file: a crop of one distant lamp or star shows the blur exactly.
            Widest blur to look for: lower it if the estimate is wider than the streaks.
            Show the blur's shape: draws it into the image, so untick it before OK.

            Strength: mixes the result with the original.
            Adapt to this image: about three times slower, and keeps more detail.
            Finish: spares what the blur does not fit, and removes ripples and grain.
            Noise level: untick Measure it from the image to set it yourself. Higher gives fewer ripples, but less detail.
            Blurred by: choose The camera if bright lights leave dark rings, and A program for a blur that was added in editing.
            """;

    private protected override Control[] Controls => [.. Tabs.SelectMany(tab => tab.Controls)];

    private protected override Tab[] Tabs =>
        [
            new("Blur", Kind, Softness, Radius, Length, Angle, Side, File, Widest, ShowBlur),
            new("Result", SharedControls.Strength, Adapt, Finish, SharedControls.AutomaticNoise, SharedControls.Noise, Light),
        ];

    private protected override IRecipe ReadSettings(PropertyBasedEffectConfigToken? token)
    {
        showsBlur = ShowBlur.In(token);
        IBlurSource blur = Kind.In(token) switch
        {
            Measured => new MeasuredSoftness(),
            Defocus => new KnownBlur(BlurKernel.Disc(Radius.In(token))),
            Motion => new KnownBlur(BlurKernel.Motion(Length.In(token), Angle.In(token))),
            Box => new KnownBlur(BlurKernel.Box(Side.In(token))),
            FromFile => new BlurFile(File.In(token).Trim().Trim('"')),
            Estimate => new EstimatedBlur(new() { MaxSize = Widest.In(token) }),
            _ => new KnownBlur(BlurKernel.Gaussian(Softness.In(token))),
        };
        return new DeblurRecipe(
            blur,
            new DeblurOptions
            {
                Noise = SharedControls.NoiseIn(token),
                Strength = SharedControls.Strength.In(token),
                Adaptation = Adapt.AdaptationIn(token),
                Light = Light.In(token),
                Finish = Finish.In(token),
                Cache = Kept<DeblurCache>(),
            }
        );
    }

    private protected override void Decorate(IRecipe recipe, Layer layer, Region region, Raster pixels)
    {
        if (showsBlur && recipe is DeblurRecipe { Kernel: { } kernel })
            KernelInset.Draw(kernel, layer.SelectionBounds, region, pixels);
    }
}
