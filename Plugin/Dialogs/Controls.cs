using PaintDotNet.Effects;
using PaintDotNet.IndirectUI;
using PaintDotNet.PropertySystem;

namespace PatchRestore.Plugin;

/// <summary>One row of a dialog, with its property, its look and its rule in one place.</summary>
/// <param name="name">The property's name, under which Paint.NET remembers its value.</param>
/// <param name="heading">The text above the control.</param>
internal abstract class Control(string name, string heading)
{
    public string Name => name;

    /// <summary>Greys this control out while a box is ticked.</summary>
    public CheckBox? Unless { get; init; }

    /// <summary>Greys this control out while a box is not ticked.</summary>
    public CheckBox? OnlyIf { get; init; }

    /// <summary>Greys this control out except for one choice of a list.</summary>
    public (Control List, object Choice)? OnlyFor { get; init; }

    protected string Heading => heading;

    public abstract Property CreateProperty();

    public PropertyCollectionRule? CreateRule()
    {
        if (OnlyFor is (Control list, object choice))
            return new ReadOnlyBoundToValueRule<object, StaticListChoiceProperty>(
                (object)name,
                (object)list.Name,
                choice,
                inverse: true
            );
        return (OnlyIf ?? Unless) is { } box
            ? new ReadOnlyBoundToBooleanRule((object)name, (object)box.Name, inverse: box == OnlyIf)
            : null;
    }

    /// <summary>Changing the kind of a control resets its settings, so that comes before this.</summary>
    public virtual void Describe(ControlInfo dialog) => Set(dialog, ControlInfoPropertyNames.DisplayName, heading);

    protected void Set(ControlInfo dialog, ControlInfoPropertyNames setting, object value) =>
        dialog.SetPropertyControlValue(name, (object)setting, value);
}

internal sealed record Tab(string Title, params Control[] Controls);

internal sealed class CheckBox(string name, string text, bool initial, string heading = "") : Control(name, heading)
{
    public bool In(PropertyBasedEffectConfigToken? token) => token?.GetProperty<BooleanProperty>(Name)?.Value ?? initial;

    public override Property CreateProperty() => new BooleanProperty(Name, initial);

    public override void Describe(ControlInfo dialog)
    {
        base.Describe(dialog);
        Set(dialog, ControlInfoPropertyNames.Description, text);
    }
}

internal sealed class Slider(string name, string heading, double initial, double least, double most) : Control(name, heading)
{
    public double In(PropertyBasedEffectConfigToken? token) => token?.GetProperty<DoubleProperty>(Name)?.Value ?? initial;

    public override Property CreateProperty() => new DoubleProperty(Name, initial, least, most);

    public override void Describe(ControlInfo dialog)
    {
        base.Describe(dialog);
        Set(dialog, ControlInfoPropertyNames.UseExponentialScale, true);
        Set(dialog, ControlInfoPropertyNames.DecimalPlaces, 1);
        Set(dialog, ControlInfoPropertyNames.UpDownIncrement, 0.1);
        Set(dialog, ControlInfoPropertyNames.SliderSmallChange, 0.1);
        Set(dialog, ControlInfoPropertyNames.SliderLargeChange, 1.0);
    }
}

internal class WholeSlider(string name, string heading, int initial, int least, int most) : Control(name, heading)
{
    public int In(PropertyBasedEffectConfigToken? token) => token?.GetProperty<Int32Property>(Name)?.Value ?? initial;

    public override Property CreateProperty() => new Int32Property(Name, initial, least, most);
}

/// <summary>A button that counts its presses.</summary>
internal sealed class Button(string name, string heading, string text) : WholeSlider(name, heading, 0, 0, 9999)
{
    public override void Describe(ControlInfo dialog)
    {
        dialog.SetPropertyControlType(Name, PropertyControlType.IncrementButton);
        base.Describe(dialog);
        Set(dialog, ControlInfoPropertyNames.ButtonText, text);
    }
}

internal sealed class AngleChooser(string name, string heading) : Control(name, heading)
{
    public double In(PropertyBasedEffectConfigToken? token) => token?.GetProperty<DoubleProperty>(Name)?.Value ?? 0;

    public override Property CreateProperty() => new DoubleProperty(Name, 0, -180, 180);

    public override void Describe(ControlInfo dialog)
    {
        dialog.SetPropertyControlType(Name, PropertyControlType.AngleChooser);
        base.Describe(dialog);
    }
}

/// <summary>Paint.NET stores the value and shows the caption, so a caption can be reworded freely.</summary>
internal sealed class DropDown<T>(string name, string heading, T initial, params (T Value, string Caption)[] choices)
    : Control(name, heading)
    where T : struct, Enum
{
    public T In(PropertyBasedEffectConfigToken? token) =>
        token?.GetProperty<StaticListChoiceProperty>(Name)?.Value as T? ?? initial;

    public override Property CreateProperty()
    {
        object[] values = Array.ConvertAll(choices, choice => (object)choice.Value);
        return new StaticListChoiceProperty(Name, values, Array.IndexOf(values, initial));
    }

    public override void Describe(ControlInfo dialog)
    {
        base.Describe(dialog);
        foreach ((T value, string caption) in choices)
            dialog.FindControlForPropertyName(Name)!.SetValueDisplayName(value, caption);
    }
}

internal sealed class FileChooser(string name, string heading, params string[] extensions) : Control(name, heading)
{
    public string In(PropertyBasedEffectConfigToken? token) => token?.GetProperty<StringProperty>(Name)?.Value ?? "";

    public override Property CreateProperty() => new StringProperty(Name, "");

    public override void Describe(ControlInfo dialog)
    {
        dialog.SetPropertyControlType(Name, PropertyControlType.FileChooser);
        base.Describe(dialog);
        Set(dialog, ControlInfoPropertyNames.FileTypes, extensions);
        Set(dialog, ControlInfoPropertyNames.AllowAllFiles, true);
    }
}
