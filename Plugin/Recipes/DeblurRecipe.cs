namespace PatchRestore.Plugin;

internal sealed class DeblurRecipe(IBlurSource blur, DeblurOptions options) : IRecipe
{
    private readonly (IBlurSource Blur, DeblurOptions Options) settings = (blur, options);

    /// <summary>Known once the restoration has started.</summary>
    public BlurKernel? Kernel { get; private set; }

    public Painter Start(Layer layer, CancellationToken cancellation)
    {
        DeblurOptions options = settings.Options with { Area = layer.SelectionBounds, ToneCurve = layer.ReadToneCurve() };
        (Kernel, Restoration result) = settings.Blur.Undo(layer, options, cancellation);
        return layer.Report.Assess(result, cancellation).Read;
    }

    public override bool Equals(object? obj) => obj is DeblurRecipe other && settings.Equals(other.settings);

    public override int GetHashCode() => settings.GetHashCode();
}
