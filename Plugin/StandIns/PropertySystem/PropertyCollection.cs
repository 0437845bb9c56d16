using System.Collections;

namespace PaintDotNet.PropertySystem;

public sealed class PropertyCollection(IEnumerable<Property> properties, IEnumerable<PropertyCollectionRule> rules)
    : IEnumerable<Property>
{
    private readonly Dictionary<string, Property> byName = properties.ToDictionary(property => property.Name);

    internal PropertyCollectionRule[] Rules { get; } = [.. rules];

    public Property? this[object propertyName] => byName.GetValueOrDefault(propertyName.ToString()!);

    public IEnumerator<Property> GetEnumerator() => byName.Values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

public abstract class PropertyCollectionRule
{
    private protected PropertyCollectionRule(object target, object source, object? valueForReadOnly, bool inverse) =>
        (Target, Source, ValueForReadOnly, Inverse) = (target.ToString()!, source.ToString()!, valueForReadOnly, inverse);

    internal string Target { get; }

    internal string Source { get; }

    internal object? ValueForReadOnly { get; }

    internal bool Inverse { get; }
}

public sealed class ReadOnlyBoundToBooleanRule(object targetPropertyName, object sourceBooleanPropertyName, bool inverse)
    : PropertyCollectionRule(targetPropertyName, sourceBooleanPropertyName, true, inverse);

public sealed class ReadOnlyBoundToValueRule<TValue, TProperty>(
    object targetPropertyName,
    object sourcePropertyName,
    TValue valueForReadOnly,
    bool inverse
) : PropertyCollectionRule(targetPropertyName, sourcePropertyName, valueForReadOnly, inverse)
    where TProperty : Property<TValue>;
