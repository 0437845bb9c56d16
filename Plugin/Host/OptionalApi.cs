using System.Diagnostics.CodeAnalysis;
using System.Drawing;
using System.Runtime.CompilerServices;
using PaintDotNet;
using PaintDotNet.AppModel;
using PaintDotNet.Effects;
using PaintDotNet.Imaging;
using PaintDotNet.IndirectUI;
using PaintDotNet.PropertySystem;

namespace PatchRestore.Plugin;

/// <summary>
/// The parts of Paint.NET that are documented, but not known to link. Each is named only in the body of a method that is never
/// inlined, and called through <see cref="Try"/>: so a host without it refuses that one method, and still loads the plugin.
/// </summary>
internal static class OptionalApi
{
    /// <summary>The call's result, or the default if it does not bind, or fails in any other way.</summary>
    [return: MaybeNull]
    public static T Try<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return default;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static IEffectInputBitmap<ColorBgra32> Flatten(IEffectDocumentInfo document) => document.GetBitmapBgra32();

    /// <summary>Empty for a colour space that is only named, as in EXIF. Such a context has no bytes to ask for.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static byte[] ReadProfile(IEffectDocumentInfo document) =>
        document.ColorContext is { Type: ColorContextType.Profile } context ? context.GetProfileBytes().ToArray() : [];

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ControlInfo LayOut(Tab[] tabs, PropertyCollection properties)
    {
        var container = new TabContainerControlInfo();
        foreach (Tab tab in tabs)
        {
            var page = new TabPageControlInfo { Text = tab.Title };
            foreach (Control control in tab.Controls)
                page.AddChildControl(PropertyControlInfo.CreateFor(properties[control.Name]!));
            container.AddTab(page);
        }
        return container;
    }

    /// <summary>Paint.NET lays the range from -1 to 1 over the thumbnail, each way.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Property CreatePoint(string name) => new DoubleVectorProperty(name, new(0, 0), new(-1, -1), new(1, 1));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (double X, double Y) ReadPoint(Property point) =>
        (((DoubleVectorProperty)point).ValueX, ((DoubleVectorProperty)point).ValueY);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static object AsUnderlay(Image thumbnail) => ImageResource.FromImage(thumbnail);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static object? FindErrorBox(IServiceProvider services) => services.GetService(typeof(IExceptionDialogService));

    /// <summary>Returns whether the box was shown, once it is closed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool ShowError(object errorBox, string message)
    {
        ((IExceptionDialogService)errorBox).ShowErrorDialog(null, message, $"{SupportInfo.Product}: {message}");
        return true;
    }

    /// <summary>Returns at once, with whether the action will run.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static bool PostToUIThread(IServiceProvider services, SendOrPostCallback action)
    {
        var thread = (IUISynchronizationContext?)services.GetService(typeof(IUISynchronizationContext));
        thread?.Post(action, null);
        return thread is not null;
    }
}
