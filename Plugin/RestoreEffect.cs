using System.Drawing;
using PaintDotNet.Effects;
using PaintDotNet.Imaging;
using PaintDotNet.IndirectUI;
using PaintDotNet.PropertySystem;

namespace PatchRestore.Plugin;

/// <summary>
/// What all the effects share: the menu, the dialog, and one restoration for each choice of settings. The restoration solves
/// tiles as the host asks for them and keeps the finished ones, so neither tiling nor OK makes it solve twice.
/// </summary>
public abstract class RestoreEffect : PropertyBasedBitmapEffect
{
    private volatile Attempt? attempt;

    private protected RestoreEffect(string name, string icon, bool hasDialog)
        : base(name, LoadIcon(icon)!, SupportInfo.Product, BitmapEffectOptions.Create() with { IsConfigurable = hasDialog }) { }

    /// <summary>What to do to a layer. Equal recipes give equal pixels.</summary>
    internal interface IRecipe
    {
        /// <exception cref="RestoreException">There is nothing to do, for a reason that the user should hear.</exception>
        Restoration Start(Layer layer, CancellationToken cancellation);
    }

    private protected abstract string Help { get; }

    /// <summary>The dialog, from top to bottom.</summary>
    private protected abstract Control[] Controls { get; }

    private protected virtual BitmapEffectRenderingFlags Flags => BitmapEffectRenderingFlags.None;

    protected override PropertyCollection OnCreatePropertyCollection() =>
        new(
            Array.ConvertAll(Controls, control => control.CreateProperty()),
            Controls.Select(control => control.CreateRule()).OfType<PropertyCollectionRule>()
        );

    protected override ControlInfo OnCreateConfigUI(PropertyCollection props)
    {
        ControlInfo dialog = CreateDefaultConfigUI(props);
        Array.ForEach(Controls, control => control.Describe(dialog));
        return dialog;
    }

    protected override void OnCustomizeConfigUIWindowProperties(PropertyCollection props)
    {
        props[ControlInfoPropertyNames.WindowHelpContentType]!.Value = WindowHelpContentType.PlainText;
        props[ControlInfoPropertyNames.WindowHelpContent]!.Value = Help.ReplaceLineEndings("\r\n");
        base.OnCustomizeConfigUIWindowProperties(props);
    }

    protected override void OnInitializeRenderInfo(IBitmapEffectRenderInfo renderInfo)
    {
        // The stored values, unconverted, as the command line sees them.
        renderInfo.OutputPixelFormat = PixelFormats.Bgra32;
        renderInfo.Schedule = BitmapEffectRenderingSchedule.SquareTiles;
        renderInfo.Flags = Flags;
        attempt ??= new Attempt(ReadSettings(null));
        base.OnInitializeRenderInfo(renderInfo);
    }

    protected override void OnSetToken(PropertyBasedEffectConfigToken? newToken)
    {
        IRecipe recipe = ReadSettings(newToken);
        if (!recipe.Equals(attempt?.Recipe))
            attempt = new Attempt(recipe);
        base.OnSetToken(newToken);
    }

    protected override void OnRender(IBitmapEffectOutput output)
    {
        var layer = new Layer(Environment);
        var region = new Region(output.Bounds.X, output.Bounds.Y, output.Bounds.Width, output.Bounds.Height);
        Attempt current = attempt!;
        if (region.Width <= 0 || region.Height <= 0)
            return;
        try
        {
            Raster pixels = current.Read(layer, region, () => attempt == current, CancellationToken);
            Decorate(current.Recipe, layer, region, pixels);
            Layer.Write(pixels, output);
        }
        catch (OperationCanceledException)
        {
            // The host discards a cancelled render.
        }
    }

    /// <param name="token">The dialog's values, or null for the defaults.</param>
    private protected abstract IRecipe ReadSettings(PropertyBasedEffectConfigToken? token);

    /// <summary>Draws over a finished region.</summary>
    private protected virtual void Decorate(IRecipe recipe, Layer layer, Region region, Raster pixels) { }

    /// <summary>System.Drawing works on Windows alone. Elsewhere, only the test host loads the plugin.</summary>
    private static Bitmap? LoadIcon(string name) =>
        OperatingSystem.IsWindowsVersionAtLeast(6, 1)
            ? new Bitmap(typeof(RestoreEffect).Assembly.GetManifestResourceStream(name)!)
            : null;

    /// <summary>One recipe's restoration, or the fact that it was refused.</summary>
    private sealed class Attempt(IRecipe recipe)
    {
        private readonly Lock starting = new();
        private Restoration? restoration;
        private bool isRefused;

        public IRecipe Recipe => recipe;

        public Raster Read(Layer layer, Region region, Func<bool> isCurrent, CancellationToken cancellation)
        {
            try
            {
                lock (starting)
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (!isRefused)
                        restoration ??= recipe.Start(layer, cancellation);
                }
                if (!isRefused)
                    return restoration!.Read(region, cancellation);
            }
            catch (Exception fault) when (fault is RestoreException or OutOfMemoryException)
            {
                if (!Interlocked.Exchange(ref isRefused, true))
                    Notice.Show(
                        fault is RestoreException ? fault.Message : "There is not enough memory. Select a smaller part.",
                        isCurrent
                    );
            }
            return layer.Read(region);
        }
    }
}
