namespace PatchRestore.Plugin;

/// <summary>One recipe's result, started by the first render that needs it, or the reason why it was refused.</summary>
internal sealed class Attempt(IRecipe recipe)
{
    private readonly Lock starting = new();
    private Painter? painter;
    private volatile string? refusal;
    private bool isBegun;

    public IRecipe Recipe => recipe;

    public Report Report { get; } = new();

    /// <summary>In words for the user. A warning comes first, since it may be the cause.</summary>
    public string? Refusal => refusal is null ? null : string.Join(' ', [.. Report.Warnings, refusal]);

    /// <summary>
    /// For a render outside the selection. The first solves the selection's middle, while the other threads copy the canvas.
    /// </summary>
    public void StartEarly(Layer layer, CancellationToken cancellation)
    {
        if (!Interlocked.Exchange(ref isBegun, true) && layer.SelectionBounds is { Width: > 0, Height: > 0 } bounds)
            Paint(layer, new(bounds.X + bounds.Width / 2, bounds.Y + bounds.Height / 2, 1, 1), cancellation);
    }

    /// <summary>Null once there is a refusal.</summary>
    public Raster? Paint(Layer layer, Region region, CancellationToken cancellation)
    {
        isBegun = true;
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
