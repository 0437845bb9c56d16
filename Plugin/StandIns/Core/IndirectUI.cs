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
    SliderLargeChange = 9,
    UpDownIncrement = 12,
    WindowHelpContentType = 32,
    WindowHelpContent = 33,
    AllowAllFiles = 34,
    FileTypes = 35,
}

public enum PropertyControlType
{
    AngleChooser = 0,
    IncrementButton = 4,
    FileChooser = 10,
}

public enum WindowHelpContentType
{
    None = 0,
    PlainText = 1,
}

public class ControlInfo
{
    private readonly Dictionary<string, PropertyControlInfo> controls;

    internal ControlInfo(IEnumerable<Property> properties) =>
        controls = properties.ToDictionary(property => property.Name, property => new PropertyControlInfo(property));

    public PropertyControlInfo? FindControlForPropertyName(object propertyName) => controls.GetValueOrDefault($"{propertyName}");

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

public sealed class PropertyControlInfo
{
    internal PropertyControlInfo(Property property) => Property = property;

    internal Property Property { get; }

    /// <summary>Null for the property's usual control.</summary>
    internal PropertyControlType? Type { get; set; }

    internal Dictionary<ControlInfoPropertyNames, object?> Settings { get; } = [];

    internal Dictionary<object, string> ValueNames { get; } = [];

    public void SetValueDisplayName(object value, string displayName) => ValueNames[value] = displayName;
}
