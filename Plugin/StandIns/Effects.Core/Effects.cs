using System.Drawing;
using PaintDotNet.IndirectUI;
using PaintDotNet.PropertySystem;

namespace PaintDotNet.Effects;

public abstract class EffectBase
{
    protected internal CancellationToken CancellationToken { get; internal set; }

    protected internal IServiceProvider Services { get; internal set; } = null!;

    internal bool IsDisposed { get; private set; }

    protected virtual void OnDispose(bool disposing) => IsDisposed = true;
}

public abstract class BitmapEffect : EffectBase
{
    protected internal IBitmapEffectEnvironment Environment { get; internal set; } = null!;

    protected override void OnDispose(bool disposing) => base.OnDispose(disposing);

    protected virtual void OnInitializeRenderInfo(IBitmapEffectRenderInfo renderInfo) { }

    protected abstract void OnRender(IBitmapEffectOutput output);
}

public abstract class BitmapEffect<TToken> : BitmapEffect
{
    protected virtual void OnSetToken(TToken? newToken) { }
}

public abstract class PropertyBasedBitmapEffect : BitmapEffect<PropertyBasedEffectConfigToken>
{
    protected PropertyBasedBitmapEffect(string name, Image image, string? submenuName, BitmapEffectOptions options) =>
        MenuEntry = (name, image, submenuName, options);

    internal (string Name, object? Icon, string? Submenu, BitmapEffectOptions Options) MenuEntry { get; }

    public static ControlInfo CreateDefaultConfigUI(IEnumerable<Property> props) => new Column(props);

    protected abstract PropertyCollection OnCreatePropertyCollection();

    protected virtual ControlInfo OnCreateConfigUI(PropertyCollection props) => CreateDefaultConfigUI(props);

    protected virtual void OnCustomizeConfigUIWindowProperties(PropertyCollection props) { }
}

public sealed class PropertyBasedEffectConfigToken(PropertyCollection propertyCollection)
{
    public T? GetProperty<T>(object propertyName)
        where T : Property => (T?)propertyCollection[propertyName];
}

public record EffectOptionsBase
{
    public bool IsConfigurable { get; set; }
}

public abstract record BitmapEffectOptionsFactory : EffectOptionsBase
{
    public static BitmapEffectOptions Create() => new();
}

public record BitmapEffectOptions : BitmapEffectOptionsFactory;
