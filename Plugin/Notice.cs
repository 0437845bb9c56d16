using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PatchRestore.Plugin;

/// <summary>
/// Tells the user why nothing happened. An effect has no way to put text into its dialog, and an exception would become a crash
/// report, so this is a plain Windows message box on a thread of its own.
/// </summary>
internal static partial class Notice
{
    private const uint InformationIcon = 0x40,
        Foreground = 0x10000,
        Topmost = 0x40000;

    // A file name that is being typed is wrong until its last letter.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private static readonly Lock OneAtATime = new();

    /// <summary>Returns at once. The box appears only if the message still holds a moment later.</summary>
    public static void Show(string message, Func<bool> stillHolds)
    {
        Trace.WriteLine(message, SupportInfo.Product);
        if (!OperatingSystem.IsWindows())
            return;
        new Thread(() =>
        {
            Thread.Sleep(Patience);
            lock (OneAtATime)
            {
                if (stillHolds())
                    _ = MessageBoxW(0, message, SupportInfo.Product, InformationIcon | Foreground | Topmost);
            }
        })
        {
            IsBackground = true,
        }.Start();
    }

    [LibraryImport("user32.dll", StringMarshalling = StringMarshalling.Utf16)]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static partial int MessageBoxW(nint owner, string text, string caption, uint style);
}
