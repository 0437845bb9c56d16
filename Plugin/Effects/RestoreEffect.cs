using System.Collections.Concurrent;
using System.Drawing;
using System.Runtime.CompilerServices;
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
    private const string ExplainHelp = "Explain this result: tells what was found in the image, and what was left as it is.";

    private static readonly Button Explain = new("Explain", "", "Explain this result");

    private readonly bool hasDialog;
    private readonly Messenger messenger;
    private readonly ConcurrentDictionary<Type, object> kept = new();
    private volatile Attempt? attempt;

    // The host makes every effect to build its menu. So that a missing file can be reported, no constructor or field
    // initialiser of an instance may use Core, here or in a derived class.
    private protected RestoreEffect(string name, string icon, bool hasDialog)
        : base(
            name,
            LoadIcon(icon)!,
            SupportInfo.Product,
            BitmapEffectOptions.Create() with { IsConfigurable = hasDialog && IsInstalled }
        )
    {
        this.hasDialog = hasDialog && IsInstalled;
        messenger = new Messenger(this.hasDialog, () => OptionalApi.Try(FindServices));
    }

    private protected abstract string Help { get; }

    /// <summary>The dialog, from top to bottom.</summary>
    private protected abstract Control[] Controls { get; }

    /// <summary>The same controls on tabs, if they are too many for one column.</summary>
    private protected virtual Tab[] Tabs => [];

    private protected virtual BitmapEffectRenderingFlags Flags => BitmapEffectRenderingFlags.None;

    private static bool IsInstalled => Installation.Fault is null;

    private Control[] AllControls => hasDialog ? [.. Controls, Explain] : [];

    protected override PropertyCollection OnCreatePropertyCollection() =>
        new(
            Array.ConvertAll(AllControls, control => control.CreateProperty()),
            AllControls.Select(control => control.CreateRule()).OfType<PropertyCollectionRule>()
        );

    protected override ControlInfo OnCreateConfigUI(PropertyCollection props)
    {
        Tab[] tabs =
            hasDialog && Tabs is [.. var others, var last] ? [.. others, new(last.Title, [.. last.Controls, Explain])] : [];
        ControlInfo? tabbed = tabs is [] ? null : OptionalApi.Try(() => OptionalApi.LayOut(tabs, props));
        ControlInfo dialog = tabbed ?? CreateDefaultConfigUI(props);
        Array.ForEach(AllControls, control => control.Describe(dialog));
        foreach (PointChooser point in AllControls.OfType<PointChooser>())
            OptionalApi.Try(() => point.ShowThumbnail(dialog, Environment));
        return dialog;
    }

    protected override void OnCustomizeConfigUIWindowProperties(PropertyCollection props)
    {
        string host = HostSummary.Of(() => Environment.Document, OptionalApi.Try(FindServices)),
            text = $"{Installation.Fault ?? Help}\n{ExplainHelp}\n\n{host}";
        props[ControlInfoPropertyNames.WindowHelpContentType]!.Value = WindowHelpContentType.PlainText;
        props[ControlInfoPropertyNames.WindowHelpContent]!.Value = text.ReplaceLineEndings("\r\n");
        base.OnCustomizeConfigUIWindowProperties(props);
    }

    protected override void OnInitializeRenderInfo(IBitmapEffectRenderInfo renderInfo)
    {
        // The stored values, unconverted, as the command line sees them.
        renderInfo.OutputPixelFormat = PixelFormats.Bgra32;
        renderInfo.Schedule = BitmapEffectRenderingSchedule.SquareTiles;
        renderInfo.Flags = Flags;
        if (IsInstalled)
            attempt ??= new Attempt(ReadSettings(null));
        base.OnInitializeRenderInfo(renderInfo);
    }

    protected override void OnSetToken(PropertyBasedEffectConfigToken? newToken)
    {
        if (hasDialog)
            messenger.CountPresses(Explain.In(newToken));
        if (IsInstalled && ReadSettings(newToken) is var recipe && !recipe.Equals(attempt?.Recipe))
            attempt = new Attempt(recipe);
        base.OnSetToken(newToken);
    }

    protected override void OnRender(IBitmapEffectOutput output)
    {
        if (output.Bounds.Width <= 0 || output.Bounds.Height <= 0)
            return;
        try
        {
            if (Installation.Fault is { } fault)
                messenger.Refuse(fault, CancellationToken);
            else if (attempt is { } current && TryPaint(current, output))
                return;
            Passthrough.Copy(Environment, output);
        }
        catch (OperationCanceledException)
        {
            // The host discards a cancelled render.
        }
    }

    /// <summary>The host may hold on to an effect long after its use, and a result takes hundreds of megabytes.</summary>
    protected override void OnDispose(bool disposing)
    {
        // One that was made only for the menu has used no memory, and one that lacks Core has no attempt.
        if (Interlocked.Exchange(ref attempt, null) is not null)
            ReleaseWorkspaces();
        kept.Clear();
        OptionalApi.Try(() => DisposeHostsPart(disposing));
    }

    /// <summary>The one cache of its type for this use of the effect. Unlike a field, it is dropped on disposal.</summary>
    private protected T Kept<T>()
        where T : class, new() => (T)kept.GetOrAdd(typeof(T), _ => new T());

    /// <param name="token">The dialog's values, or null for the defaults.</param>
    private protected abstract IRecipe ReadSettings(PropertyBasedEffectConfigToken? token);

    /// <summary>Draws over a finished region.</summary>
    private protected virtual void Decorate(IRecipe recipe, Layer layer, Region region, Raster pixels) { }

    /// <summary>System.Drawing works on Windows alone. Elsewhere, only the test host loads the plugin.</summary>
    private static Bitmap? LoadIcon(string name) =>
        OperatingSystem.IsWindowsVersionAtLeast(6, 1)
            ? new Bitmap(typeof(RestoreEffect).Assembly.GetManifestResourceStream(name)!)
            : null;

    /// <summary>Never inlined, because it needs Core.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ReleaseWorkspaces() => Restorer.ReleaseMemory();

    private static bool Overlap(Region a, Region b) =>
        a.X < b.X + b.Width && b.X < a.X + a.Width && a.Y < b.Y + b.Height && b.Y < a.Y + a.Height;

    /// <summary>False outside the selection, and if the recipe was refused. Never inlined, because it needs Core.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryPaint(Attempt current, IBitmapEffectOutput output)
    {
        CancellationToken cancellation = CancellationToken;
        var layer = new Layer(Environment, current.Report) { SelectionGrowth = current.Recipe.SelectionGrowth };
        var region = new Region(output.Bounds.X, output.Bounds.Y, output.Bounds.Width, output.Bounds.Height);
        if (!Overlap(region, layer.SelectionBounds))
        {
            current.StartEarly(layer, cancellation);
            return false;
        }
        if (current.Paint(layer, region, cancellation) is not { } pixels)
        {
            messenger.Refuse(current.Refusal!, cancellation);
            return false;
        }
        Decorate(current.Recipe, layer, region, pixels);
        Layer.Write(pixels, output);
        if (current.Refusal is null)
            messenger.Deliver(current.Report);
        return true;
    }

    // These two belong in OptionalApi, but only an effect can reach them.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private IServiceProvider FindServices() => Services;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool DisposeHostsPart(bool disposing)
    {
        base.OnDispose(disposing);
        return true;
    }
}
