using System.Runtime.CompilerServices;
using PaintDotNet.Effects;
using PaintDotNet.IndirectUI;
using PaintDotNet.PropertySystem;
using static PaintDotNet.IndirectUI.ControlInfoPropertyNames;

namespace PatchRestore.Plugin;

/// <summary>A point to drag on a thumbnail of the document. In a host that does not offer that, two sliders stand in.</summary>
internal sealed class PointChooser(string name, string heading) : Control(name, heading)
{
    /// <summary>Whether all that the thumbnail needs binds in this host.</summary>
    public static bool IsOffered { get; } = OptionalApi.Try(() =>
    {
        RuntimeHelpers.PrepareMethod(((Delegate)OptionalApi.AsUnderlay).Method.MethodHandle);
        return OptionalApi.ReadPoint(OptionalApi.CreatePoint("Trial")) == (0, 0);
    });

    /// <summary>What goes into the dialog.</summary>
    public Control[] Rows => IsOffered ? [this] : [Across, Down];

    private WholeSlider Across => new($"{Name}X", $"{Heading} (% from the left)", 50, 0, 100) { OnlyFor = OnlyFor };

    private WholeSlider Down => new($"{Name}Y", $"{Heading} (% from the top)", 50, 0, 100) { OnlyFor = OnlyFor };

    /// <summary>As shares of the document's width and height, from its top left corner.</summary>
    public (double X, double Y) In(PropertyBasedEffectConfigToken? token)
    {
        if (!IsOffered)
            return (Across.In(token) / 100.0, Down.In(token) / 100.0);
        (double x, double y) = token?.GetProperty<Property>(Name) is { } point ? OptionalApi.ReadPoint(point) : (0, 0);
        return ((x + 1) / 2, (y + 1) / 2);
    }

    public override Property CreateProperty() => OptionalApi.CreatePoint(Name);

    public override void Describe(ControlInfo dialog)
    {
        dialog.SetPropertyControlType(Name, PropertyControlType.PanAndSlider);
        base.Describe(dialog);
        Set(dialog, DecimalPlaces, 3);
        Set(dialog, UpDownIncrementX, 0.01);
        Set(dialog, UpDownIncrementY, 0.01);
        Set(dialog, SliderSmallChangeX, 0.01);
        Set(dialog, SliderSmallChangeY, 0.01);
        Set(dialog, SliderLargeChangeX, 0.1);
        Set(dialog, SliderLargeChangeY, 0.1);
    }

    /// <summary>Puts the picture under the point. Returns whether there was one: it takes Windows to draw it.</summary>
    public bool ShowThumbnail(ControlInfo dialog, IBitmapEffectEnvironment environment)
    {
        if (!OperatingSystem.IsWindowsVersionAtLeast(6, 1))
            return false;
        var layer = new Layer(environment, new Report());
        Set(dialog, StaticImageUnderlay, OptionalApi.AsUnderlay(Thumbnail.Of(layer.Flatten() ?? layer)));
        return true;
    }
}
