using PaintDotNet.Rendering;

namespace PaintDotNet.PropertySystem;

public abstract class Property
{
    private object? current;

    private protected Property(object name, object? value) => (Name, current) = (name.ToString()!, value);

    public object? Value
    {
        get => current;
        set =>
            current = Accepts(value)
                ? value
                : throw new ArgumentOutOfRangeException(Name, value, "The property refuses this value.");
    }

    internal string Name { get; }

    internal abstract bool Accepts(object? value);
}

public abstract class Property<T> : Property
{
    private readonly Func<T, bool> isValid;

    private protected Property(object name, T value, Func<T, bool> isValid)
        : base(name, value)
    {
        this.isValid = isValid;
        base.Value = value;
    }

    public new T Value => (T)base.Value!;

    internal override bool Accepts(object? value) => value is T typed && isValid(typed);
}

public sealed class BooleanProperty(object name, bool defaultValue) : Property<bool>(name, defaultValue, _ => true);

public sealed class StringProperty(object name, string defaultValue) : Property<string>(name, defaultValue, _ => true);

public sealed class Int32Property(object name, int defaultValue, int minValue, int maxValue)
    : Property<int>(name, defaultValue, value => value >= minValue && value <= maxValue);

public sealed class DoubleProperty(object name, double defaultValue, double minValue, double maxValue)
    : Property<double>(name, defaultValue, value => value >= minValue && value <= maxValue);

public sealed class StaticListChoiceProperty : Property<object>
{
    public StaticListChoiceProperty(object name, object[] valueChoices, int defaultChoiceIndex)
        : base(name, valueChoices[defaultChoiceIndex], valueChoices.Contains) => Choices = valueChoices;

    internal object[] Choices { get; }
}

public abstract class VectorProperty<T> : Property<(T X, T Y)>
{
    private protected VectorProperty(object name, (T, T) value, Func<(T X, T Y), bool> isValid)
        : base(name, value, isValid) { }

    public T ValueX => Value.X;

    public T ValueY => Value.Y;
}

public sealed class DoubleVectorProperty(
    object name,
    Vector2Double defaultValues,
    Vector2Double minValues,
    Vector2Double maxValues
)
    : VectorProperty<double>(
        name,
        (defaultValues.X, defaultValues.Y),
        value => value.X >= minValues.X && value.X <= maxValues.X && value.Y >= minValues.Y && value.Y <= maxValues.Y
    );
