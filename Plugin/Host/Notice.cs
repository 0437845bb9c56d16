using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PatchRestore.Plugin;

/// <summary>
/// The boxes in which the user is told things. An effect has no way to put text into its open dialog, and an exception would
/// become a crash report. Both return at once, since the host's UI thread may be waiting for the render.
/// </summary>
internal static partial class Notice
{
    private const uint InformationIcon = 0x40,
        Foreground = 0x10000;

    /// <summary>The host's error box, or else a plain one.</summary>
    public static void ShowError(string message, IServiceProvider? services)
    {
        // The services may be gone by the time that the UI thread is free.
        object? errorBox = services is null ? null : OptionalApi.Try(() => OptionalApi.FindErrorBox(services));
        if (errorBox is null || !OptionalApi.Try(() => OptionalApi.PostToUIThread(services!, ShowHostsBox)))
            ShowInformation(message);

        void ShowHostsBox(object? state)
        {
            if (!OptionalApi.Try(() => OptionalApi.ShowError(errorBox, message)))
                ShowInformation(message);
        }
    }

    /// <summary>A plain box from Windows, since the host lends only one for errors.</summary>
    public static void ShowInformation(string message)
    {
        Trace.WriteLine(message, SupportInfo.Product);
        if (!OperatingSystem.IsWindows())
            return;
        using var host = Process.GetCurrentProcess();
        nint owner = host.MainWindowHandle;
        new Thread(() => _ = MessageBoxW(owner, message, SupportInfo.Product, InformationIcon | Foreground))
        {
            IsBackground = true,
        }.Start();
    }

    [LibraryImport("user32.dll", StringMarshalling = StringMarshalling.Utf16)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static partial int MessageBoxW(nint owner, string text, string caption, uint style);
}
