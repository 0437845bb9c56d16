namespace PatchRestore.Plugin;

/// <summary>One recipe's result, started by the first render that needs it, or the reason why it was refused.</summary>
internal sealed class Attempt(IRecipe recipe)
{
    private readonly Lock starting = new();
    private Painter? painter;
    private volatile string? refusal;

    public IRecipe Recipe => recipe;

    public Report Report { get; } = new();

    /// <summary>In words for the user. A warning comes first, since it may be the cause.</summary>
    public string? Refusal => refusal is null ? null : string.Join(' ', [.. Report.Warnings, refusal]);

    /// <summary>Null once there is a refusal.</summary>
    public Raster? Paint(Layer layer, Region region, CancellationToken cancellation)
    {
        lock (starting)
        {
            cancellation.ThrowIfCancellationRequested();
            painter ??= UnlessRefused(() => recipe.Start(layer, cancellation));
        }
        return UnlessRefused(() => painter!(region, cancellation));
    }

    private T? UnlessRefused<T>(Func<T> work)
        where T : class
    {
        try
        {
            return refusal is null ? work() : null;
        }
        catch (Exception fault) when (fault is RestoreException or OutOfMemoryException)
        {
            refusal ??= fault is RestoreException ? fault.Message : "There is not enough memory. Select a smaller part.";
            return null;
        }
    }
}
