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
            throw new RestoreException($"{failure} ({Cause(fault)}).", fault);
        }
    }

    /// <summary>The first line of the message names the operation, and the second the cause.</summary>
    public static string Cause(VipsException fault) =>
        fault.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).ElementAtOrDefault(1)
        ?? fault.Message;

    /// <summary>Faults that were passed over would be named as the cause of the next. A new exception clears them.</summary>
    public static void ForgetErrors() => _ = new VipsException("");

    /// <summary>A photo's own memory as an image, for as long as the photo is kept alive.</summary>
    public static Image View(Photo photo)
    {
        Enums.BandFormat samples = photo.IsDeep ? Enums.BandFormat.Ushort : Enums.BandFormat.Uchar;
        return Image.NewFromMemory(photo.Address, (ulong)photo.ByteCount, photo.Width, photo.Height, photo.Bands, samples);
    }

    public static Photo ToPhoto(Image image, bool hasAlpha, PhotoMetadata metadata)
    {
        bool isDeep = image.Format == Enums.BandFormat.Ushort;
        var photo = new Photo(image.Width, image.Height, image.Bands - (hasAlpha ? 1 : 0), hasAlpha, isDeep, metadata);
        using Image target = View(photo);
        image.Write(target);
        return photo;
    }

    /// <summary>A field of the header, or the default if it is absent.</summary>
    public static T? Field<T>(Image image, string name) => image.Contains(name) && image.Get(name) is T value ? value : default;
}
