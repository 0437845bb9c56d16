using System.Collections.Concurrent;
using System.ComponentModel.Design;
using System.Reflection;
using System.Runtime.CompilerServices;
using PaintDotNet;
using PaintDotNet.Effects;
using PaintDotNet.Imaging;
using PaintDotNet.IndirectUI;
using PaintDotNet.PropertySystem;
using PaintDotNet.Rendering;

namespace PatchRestore.TestHost;

/// <summary>One use of an effect, from the menu to OK, driven in Paint.NET's order and held to its rules.</summary>
public sealed class EffectSession
{
    private readonly PropertyBasedBitmapEffect effect;
    private readonly Document document;
    private readonly HostEnvironment environment;
    private readonly RenderInfo renderInfo = new();
    private readonly PropertyCollection properties;
    private readonly HostServices services = new();
    private readonly ConcurrentQueue<string> notices = new();
    private readonly Action<IBitmapEffectOutput> render;
    private long pixelsRendered;

    public EffectSession(PropertyBasedBitmapEffect effect, Document document)
    {
        (this.effect, this.document) = (effect, document);
        effect.Environment = environment = new HostEnvironment(document);
        effect.Services = services;
        render = Find("OnRender").CreateDelegate<Action<IBitmapEffectOutput>>(effect);
        properties = Call<PropertyCollection>("OnCreatePropertyCollection");
        Dialog = new Dialog(properties, Call<ControlInfo>("OnCreateConfigUI", properties));

        var helpKind = new StaticListChoiceProperty(
            ControlInfoPropertyNames.WindowHelpContentType,
            [WindowHelpContentType.None, WindowHelpContentType.PlainText],
            0
        );
        var help = new StringProperty(ControlInfoPropertyNames.WindowHelpContent, "");
        Call<object>("OnCustomizeConfigUIWindowProperties", new PropertyCollection([helpKind, help], []));
        Help = helpKind.Value is WindowHelpContentType.PlainText ? help.Value : "";

        Call<object>("OnInitializeRenderInfo", renderInfo);
        environment.Selected =
            renderInfo.Flags.HasFlag(BitmapEffectRenderingFlags.ForceAliasedSelectionQuality) && document.Coverage is { } coverage
                ? document.Clone().Select((x, y) => coverage[y * document.Width + x] > 127)
                : document;
    }

    public Dialog Dialog { get; }

    public string Help { get; }

    public string? Submenu => effect.MenuEntry.Submenu;

    public object? Icon => effect.MenuEntry.Icon;

    public bool HasDialog => effect.MenuEntry.Options.IsConfigurable;

    public IPluginSupportInfo SupportInfo =>
        (IPluginSupportInfo)
            Activator.CreateInstance(effect.GetType().GetCustomAttribute<PluginSupportInfoAttribute>(inherit: false)!.Provider)!;

    /// <summary>What the user has been told so far in the host's error box.</summary>
    public IReadOnlyCollection<string> Told => services.Shown;

    /// <summary>The same, in the plugin's own message box.</summary>
    public IReadOnlyCollection<string> ToldPlainly => notices;

    /// <summary>The pixels read so far, beyond those of the rendered tiles themselves. Every solve adds to it.</summary>
    public long PixelsReadToSolve => environment.PixelsRead - Interlocked.Read(ref pixelsRendered);

    public int TileSide { get; set; } = 96;

    public int Threads { get; set; } = 4;

    /// <summary>Decides the order of the tiles.</summary>
    public int Seed { get; set; }

    /// <summary>What limits the tiles and blends them in. Without clipping, it is as if nothing were selected.</summary>
    private byte[]? Clipping =>
        renderInfo.Flags.HasFlag(BitmapEffectRenderingFlags.DisableSelectionClipping) ? null : environment.Selected.Coverage;

    /// <summary>Calls an action whenever the effect reads the layer.</summary>
    public void OnRead(Action? action) => environment.Reading = action;

    /// <summary>Calls an action whenever the effect reads the colour profile.</summary>
    public void OnReadProfile(Action? action) => environment.ReadingProfile = action;

    /// <summary>Leaves the effect without the host's error box.</summary>
    public void WithdrawServices() => effect.Services = new ServiceContainer();

    /// <summary>Hands the effect the dialog's values. An effect without a dialog gets no token.</summary>
    public void SetToken(CancellationToken cancellation = default)
    {
        effect.CancellationToken = cancellation;
        Call<object>("OnSetToken", HasDialog ? new PropertyBasedEffectConfigToken(properties) : null);
    }

    /// <summary>A copy of the document with the effect applied.</summary>
    public Document Render()
    {
        Document result = document.Clone();
        RenderInto(result);
        return result;
    }

    /// <summary>Sets the token, renders shuffled tiles on several threads, and blends them in by coverage.</summary>
    public void RenderInto(Document result, CancellationToken cancellation = default)
    {
        SetToken(cancellation);
        Notices.Current.Value = notices;
        RectInt32[] order = [.. Tiles()];
        new Random(Seed).Shuffle(order);
        var queue = new ConcurrentQueue<RectInt32>(order);
        void Work()
        {
            while (!cancellation.IsCancellationRequested && queue.TryDequeue(out RectInt32 tile))
                RenderTile(tile, result, cancellation);
        }

        // An exception, even a cancellation, would be a crash report.
        Task[] workers =
        [
            .. Enumerable
                .Range(0, Math.Min(Threads, order.Length))
                .Select(_ =>
                    Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                ),
        ];
        Task.WaitAll(workers, CancellationToken.None);
        services.RunPosted();
    }

    /// <summary>Disposes the effect, which the session still holds, and says whether the host's own part was disposed.</summary>
    public bool Close()
    {
        Call<object>("OnDispose", true);
        return effect.IsDisposed;
    }

    /// <summary>The types of all the objects that the effect keeps alive.</summary>
    public IEnumerable<Type> Held()
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        var seen = new HashSet<object>([environment, services], ReferenceEqualityComparer.Instance);
        var open = new Stack<object?>([effect]);
        while (open.TryPop(out object? held))
        {
            if (held is null or MemberInfo or Pointer or CancellationToken || held.GetType().IsPrimitive || !seen.Add(held))
                continue;
            yield return held.GetType();
            if (held is Array items && !held.GetType().GetElementType()!.IsPrimitive)
                foreach (object? item in items)
                    open.Push(item);
            for (Type? type = held.GetType(); type is not null; type = type.BaseType)
                Array.ForEach(type.GetFields(Own), field => open.Push(field.GetValue(held)));
        }
    }

    private IEnumerable<RectInt32> Tiles()
    {
        (int left, int top, int right, int bottom) =
            Clipping is null ? (0, 0, document.Width, document.Height) : environment.Selected.Bounds;
        for (int y = top; y < bottom; y += TileSide)
        {
            for (int x = left; x < right; x += TileSide)
            {
                var tile = new RectInt32(x, y, Math.Min(TileSide, right - x), Math.Min(TileSide, bottom - y));
                if (
                    Clipping is not { } coverage
                    || Enumerable
                        .Range(y, tile.Height)
                        .Any(row => coverage.AsSpan(row * document.Width + tile.X, tile.Width).ContainsAnyExcept((byte)0))
                )
                {
                    yield return tile;
                }
            }
        }
    }

    private void RenderTile(RectInt32 tile, Document result, CancellationToken cancellation)
    {
        var output = new Output(tile, renderInfo.OutputPixelFormat, pixels =>
        {
            if (!cancellation.IsCancellationRequested)
                BlendIn(pixels, tile, result);
        });
        render(output);
        if (!cancellation.IsCancellationRequested && output.Locked is not { IsDisposed: true })
            throw new InvalidOperationException("The effect must lock its output, and release it.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BlendIn(PaddedLock<ColorBgra32> pixels, RectInt32 tile, Document result)
    {
        Interlocked.Add(ref pixelsRendered, tile.Width * tile.Height);
        for (int y = 0; y < tile.Height; y++)
        {
            int start = (tile.Y + y) * document.Width + tile.X;
            Span<byte> blended = result.Pixels.AsSpan(4 * start, 4 * tile.Width);
            pixels.Row(y).CopyTo(blended);
            if (Clipping is { } coverage)
                for (int at = 0; at < blended.Length; at++)
                    blended[at] = Document.Blend(blended[at], document.Pixels[4 * start + at], coverage[start + at / 4]);
        }
    }

    private MethodInfo Find(string method) => effect.GetType().GetMethod(method, BindingFlags.Instance | BindingFlags.NonPublic)!;

    private T Call<T>(string method, params object?[] arguments) =>
        (T)Find(method).Invoke(effect, BindingFlags.DoNotWrapExceptions, null, arguments, null)!;

    private sealed class RenderInfo : IBitmapEffectRenderInfo
    {
        public BitmapEffectRenderingFlags Flags { get; set; }

        public PixelFormat OutputPixelFormat { get; set; }

        public BitmapEffectRenderingSchedule Schedule { get; set; }
    }

    private sealed class Output(RectInt32 bounds, PixelFormat declared, Action<PaddedLock<ColorBgra32>> unlocking)
        : IBitmapEffectOutput
    {
        public RectInt32 Bounds => bounds;

        public PaddedLock<ColorBgra32>? Locked { get; private set; }

        IBitmapLock<ColorBgra32> IBitmapEffectOutput.Lock() =>
            Locked is null && declared.Id == PixelFormats.Bgra32.Id
                ? Locked = new PaddedLock<ColorBgra32>(bounds, 4, unlocking)
                : throw new InvalidOperationException("The output may be locked once, in the declared format.");
    }
}
