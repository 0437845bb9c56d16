namespace PatchRestore.Cli;

/// <summary>A file format, and what it can hold.</summary>
internal sealed record PhotoFormat(string Name, string[] Extensions, int LongestSide)
{
    public const string Names = "PNG, JPEG, TIFF, WebP or BMP";

    public static readonly PhotoFormat Png = new("PNG", [".png"], int.MaxValue) { HoldsDeep = true };
    public static readonly PhotoFormat Jpeg = new("JPEG", [".jpg", ".jpeg", ".jpe", ".jfif"], 65_500)
    {
        HoldsAlpha = false,
        HoldsCmyk = true,
    };
    public static readonly PhotoFormat Tiff = new("TIFF", [".tif", ".tiff"], int.MaxValue) { HoldsDeep = true, HoldsCmyk = true };
    public static readonly PhotoFormat WebP = new("WebP", [".webp"], 16_383) { HoldsGrey = false };
    public static readonly PhotoFormat Bmp = new("BMP", [".bmp"], int.MaxValue);

    private static readonly PhotoFormat[] All = [Png, Jpeg, Tiff, WebP, Bmp];

    public bool HoldsDeep { get; private init; }

    public bool HoldsCmyk { get; private init; }

    public bool HoldsAlpha { get; private init; } = true;

    public bool HoldsGrey { get; private init; } = true;

    public static bool IsPhotoName(string path) => All.Any(format => format.Matches(path));

    public static PhotoFormat OfName(string path) =>
        All.FirstOrDefault(format => format.Matches(path))
        ?? throw new RestoreException($"Cannot write {path}: its name must end in .png, .jpg, .tif, .webp or .bmp.");

    /// <summary>Looks at the first bytes, and rewinds.</summary>
    public static PhotoFormat? OfContent(Stream file)
    {
        Span<byte> start = stackalloc byte[12];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start switch
        {
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => Png,
            [0xFF, 0xD8, 0xFF, ..] => Jpeg,
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => Tiff,
            [(byte)'B', (byte)'M', ..] => Bmp,
            _ => start.StartsWith("RIFF"u8) && start.EndsWith("WEBP"u8) ? WebP : null,
        };
    }

    public void CheckSize(Photo photo)
    {
        if (Math.Max(photo.Width, photo.Height) > LongestSide)
            throw new RestoreException(
                $"{Name} cannot hold {photo.Width}x{photo.Height} pixels: its limit is {LongestSide} a side."
            );
    }

    public bool HoldsColoursOf(Photo photo) =>
        photo.Channels switch
        {
            1 => HoldsGrey && !(this == Bmp && photo.HasAlpha),
            4 => HoldsCmyk,
            _ => true,
        };

    /// <summary>What writing a photo in this format gives up, each as a clause for the user.</summary>
    public IEnumerable<string> Losses(Photo photo)
    {
        bool Has(string blob) => photo.Metadata.Blobs.ContainsKey(blob);
        if (photo.IsDeep && !HoldsDeep)
            yield return $"{Name} cannot hold 16 bits, so it has 8";
        if (!HoldsAlpha && photo.HasTransparency())
            yield return $"{Name} cannot hold transparency, so it is laid on white";
        string grey = HoldsGrey ? "grey with alpha" : "grey";
        string colours = photo.Channels == 4 ? "CMYK" : grey;
        if (!HoldsColoursOf(photo))
            yield return $"{Name} cannot hold {colours}, so it is in sRGB";
        if (this == Bmp && Has(PhotoMetadata.Profile))
            yield return "BMP cannot hold the ICC profile";
        if (this == Bmp && (Has(PhotoMetadata.Exif) || Has(PhotoMetadata.Xmp)))
            yield return "BMP cannot hold EXIF or XMP data";
        if (this != Jpeg && this != Tiff && Has(PhotoMetadata.Iptc))
            yield return $"{Name} cannot hold IPTC data";
    }

    private bool Matches(string path) => Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
