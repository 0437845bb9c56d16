using NetVips;

namespace PatchRestore.Cli;

/// <summary>The way into libvips: set up once, silent, and with its errors turned into one line.</summary>
internal static class Vips
{
    static Vips()
    {
        if (!ModuleInitializer.VipsInitialized)
            return;
        Cache.Max = 0; // A cached operation would keep a whole photo alive.
        Log.SetLogHandler("VIPS", Enums.LogLevelFlags.All, static (_, _, _) => { });
    }

    public static T Run<T>(string failure, Func<T> operation)
    {
        if (!ModuleInitializer.VipsInitialized)
            throw new RestoreException($"The image library libvips could not be loaded: {ModuleInitializer.Exception?.Message}");
        try
        {
            return operation();
        }
        catch (VipsException fault)
        {
            // The first line names the operation, and the second the cause.
            string[] lines = fault.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            throw new RestoreException($"{failure} ({lines.ElementAtOrDefault(1) ?? fault.Message}).", fault);
        }
    }
}
