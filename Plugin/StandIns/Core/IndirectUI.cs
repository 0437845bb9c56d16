using PaintDotNet.PropertySystem;

namespace PaintDotNet.IndirectUI;

// The compiler bakes these numbers into the plugin. They are the documented ones.
public enum ControlInfoPropertyNames
{
    DisplayName = 0,
    Description = 1,
    ButtonText = 3,
    UseExponentialScale = 4,
    DecimalPlaces = 5,
    SliderSmallChange = 6,
    SliderSmallChangeX = 7,
    SliderSmallChangeY = 8,
    SliderLargeChange = 9,
    SliderLargeChangeX = 10,
    SliderLargeChangeY = 11,
    UpDownIncrement = 12,
    UpDownIncrementX = 13,
    UpDownIncrementY = 14,
    StaticImageUnderlay = 15,
    WindowHelpContentType = 32,
    WindowHelpContent = 33,
    AllowAllFiles = 34,
    FileTypes = 35,
}

public enum PropertyControlType
{
    AngleChooser = 0,
    PanAndSlider = 2,
    IncrementButton = 4,
    FileChooser = 10,
}

public enum WindowHelpContentType
{
    None = 0,
    PlainText = 1,
}

public abstract class ControlInfo
{
    internal List<ControlInfo> Children { get; } = [];

    /// <summary>From top to bottom, and from tab to tab.</summary>
    internal IEnumerable<PropertyControlInfo> Rows =>
        this is PropertyControlInfo row ? [row] : Children.SelectMany(child => child.Rows);

    public PropertyControlInfo? FindControlForPropertyName(object propertyName) =>
        Rows.SingleOrDefault(row => row.Property.Name == $"{propertyName}");

    public bool SetPropertyControlType(object propertyName, PropertyControlType newControlType)
    {
        // As in Paint.NET, a new kind of control starts with fresh settings.
        PropertyControlInfo control = FindControlForPropertyName(propertyName)
            ?? throw new KeyNotFoundException($"{propertyName}");
        control.Type = newControlType;
        control.Settings.Clear();
        return true;
    }

    public bool SetPropertyControlValue(object propertyName, object controlPropertyName, object? propertyValue)
    {
        PropertyControlInfo control = FindControlForPropertyName(propertyName)
            ?? throw new KeyNotFoundException($"{propertyName}");
        control.Settings[(ControlInfoPropertyNames)controlPropertyName] = propertyValue;
        return true;
    }
}

public sealed class PropertyControlInfo : ControlInfo
{
    private PropertyControlInfo(Property property) => Property = property;

    internal Property Property { get; }

    /// <summary>Null for the property's usual control.</summary>
    internal PropertyControlType? Type { get; set; }

    internal Dictionary<ControlInfoPropertyNames, object?> Settings { get; } = [];

    internal Dictionary<object, string> ValueNames { get; } = [];

    public static PropertyControlInfo CreateFor(Property property) => new(property);

    public void SetValueDisplayName(object value, string displayName) => ValueNames[value] = displayName;
}

public sealed class TabContainerControlInfo : ControlInfo
{
    public TabPageControlInfo AddTab(TabPageControlInfo controlInfo)
    {
        Children.Add(controlInfo);
        return controlInfo;
    }
}

public sealed class TabPageControlInfo : ControlInfo
{
    public string? Text { get; set; }

    public T AddChildControl<T>(T controlInfo)
        where T : ControlInfo
    {
        Children.Add(controlInfo);
        return controlInfo;
    }
}

internal sealed class Column : ControlInfo
{
    public Column(IEnumerable<Property> properties) => Children.AddRange(properties.Select(PropertyControlInfo.CreateFor));
}
