using PaintDotNet;
using PaintDotNet.IndirectUI;
using PaintDotNet.PropertySystem;
using Setting = PaintDotNet.IndirectUI.ControlInfoPropertyNames;

namespace PatchRestore.TestHost;

/// <summary>
/// An effect's dialog, refused if Paint.NET could not build it, and worked through the labels that a user sees.
/// </summary>
public sealed class Dialog
{
    private readonly PropertyCollection properties;
    private readonly PropertyControlInfo[] controls;

    internal Dialog(PropertyCollection properties, ControlInfo layout)
    {
        this.properties = properties;
        controls = [.. layout.Rows];
        if (!controls.Select(control => control.Property.Name).Order().SequenceEqual(properties.Select(p => p.Name).Order()))
            throw new InvalidOperationException("Each property needs exactly one control.");
        Tabs = [.. layout.Children.OfType<TabPageControlInfo>().Select(tab => (tab.Text!, tab.Rows.Select(LabelOf).ToArray()))];
        Array.ForEach(controls, Check);
        if (
            properties.Rules.Any(rule =>
                properties[rule.Target] is null || properties[rule.Source]?.Accepts(rule.ValueForReadOnly) != true
            )
        )
            throw new InvalidOperationException("A rule names a property or a value that does not exist.");
        if (properties.Rules.DistinctBy(rule => rule.Target).Count() < properties.Rules.Length)
            throw new InvalidOperationException("Two rules fight over one control.");
    }

    public IEnumerable<string> Labels => controls.Select(LabelOf);

    public IEnumerable<string> EnabledLabels => controls.Where(IsEnabled).Select(LabelOf);

    /// <summary>Empty for a dialog of one column.</summary>
    public IReadOnlyList<(string Title, string[] Labels)> Tabs { get; }

    /// <summary>What Paint.NET remembers: the name of each property, with the values of a list.</summary>
    public IEnumerable<string> Stored =>
        properties.Select(property =>
            property is StaticListChoiceProperty list ? $"{list.Name}({string.Join(' ', list.Choices)})" : property.Name
        );

    /// <summary>
    /// The value of the one control whose label starts so; for a list, its caption. One that is greyed out cannot be set.
    /// </summary>
    public object this[string label]
    {
        get
        {
            PropertyControlInfo control = Find(label);
            return control.ValueNames.GetValueOrDefault(control.Property.Value!) ?? control.Property.Value!;
        }
        set
        {
            PropertyControlInfo control = Find(label);
            if (!IsEnabled(control))
                throw new InvalidOperationException($"{label} is greyed out.");
            control.Property.Value =
                control.Property is StaticListChoiceProperty
                    ? control.ValueNames.Single(choice => choice.Value.Equals(value)).Key
                    : value;
        }
    }

    public IEnumerable<object> ChoicesOf(string label) =>
        ((StaticListChoiceProperty)Find(label).Property).Choices.Select(choice => Find(label).ValueNames[choice]);

    /// <summary>The picture under a point to drag, or null.</summary>
    public object? ThumbnailOf(string label) =>
        (Find(label).Settings.GetValueOrDefault(Setting.StaticImageUnderlay) as ImageResource)?.Picture;

    private static string LabelOf(PropertyControlInfo control) =>
        new[] { Setting.ButtonText, Setting.Description, Setting.DisplayName }
            .Select(setting => control.Settings.GetValueOrDefault(setting))
            .OfType<string>()
            .FirstOrDefault(text => text.Length > 0)
        ?? throw new InvalidOperationException($"{control.Property.Name} has no label.");

    private static void Check(PropertyControlInfo control)
    {
        Dictionary<Setting, Type> allowed = (control.Property, control.Type) switch
        {
            (BooleanProperty or StaticListChoiceProperty or Int32Property, null) => [],
            (Int32Property, PropertyControlType.IncrementButton) => new() { [Setting.ButtonText] = typeof(string) },
            (DoubleProperty, PropertyControlType.AngleChooser)
                when control.Property.Accepts(-180.0) && !control.Property.Accepts(181.0) => [],
            (StringProperty, PropertyControlType.FileChooser) => new()
            {
                [Setting.FileTypes] = typeof(string[]),
                [Setting.AllowAllFiles] = typeof(bool),
            },
            (DoubleProperty, null) => new()
            {
                [Setting.UseExponentialScale] = typeof(bool),
                [Setting.DecimalPlaces] = typeof(int),
                [Setting.UpDownIncrement] = typeof(double),
                [Setting.SliderSmallChange] = typeof(double),
                [Setting.SliderLargeChange] = typeof(double),
            },
            (DoubleVectorProperty, PropertyControlType.PanAndSlider) => new()
            {
                [Setting.StaticImageUnderlay] = typeof(ImageResource),
                [Setting.DecimalPlaces] = typeof(int),
                [Setting.UpDownIncrementX] = typeof(double),
                [Setting.UpDownIncrementY] = typeof(double),
                [Setting.SliderSmallChangeX] = typeof(double),
                [Setting.SliderSmallChangeY] = typeof(double),
                [Setting.SliderLargeChangeX] = typeof(double),
                [Setting.SliderLargeChangeY] = typeof(double),
            },
            _ => throw new InvalidOperationException($"{control.Property.Name} cannot be shown as {control.Type}."),
        };
        if (control.Property is StaticListChoiceProperty list && !list.Choices.All(control.ValueNames.ContainsKey))
            throw new InvalidOperationException($"A choice of {list.Name} has no caption.");
        allowed[Setting.DisplayName] = allowed[Setting.Description] = typeof(string);
        foreach ((Setting setting, object? value) in control.Settings)
            if (value is null || allowed.GetValueOrDefault(setting) != value.GetType())
                throw new InvalidOperationException($"{control.Property.Name} does not take {value?.GetType()} for {setting}.");
    }

    private PropertyControlInfo Find(string label) =>
        controls.Single(control => LabelOf(control).StartsWith(label, StringComparison.Ordinal));

    private bool IsEnabled(PropertyControlInfo control) =>
        !properties.Rules.Any(rule =>
            rule.Target == control.Property.Name && Equals(properties[rule.Source]!.Value, rule.ValueForReadOnly) != rule.Inverse
        );
}
