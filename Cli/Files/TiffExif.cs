namespace PatchRestore.Cli;

/// <summary>Carries EXIF data into and out of TIFF files, which libvips does not.</summary>
internal static class TiffExif
{
    // Description, make, model, software, date, artist, copyright, and the EXIF and GPS directories.
    private static readonly ushort[] DescriptiveTags = [270, 271, 272, 305, 306, 315, 33432, 34665, 34853];

    private static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    public static void Extract(Stream tiff, PhotoMetadata metadata)
    {
        var exif = new TiffDirectory();
        try
        {
            CopyDescription(TiffDirectory.Read(tiff), exif);
        }
        catch (InvalidDataException)
        {
            metadata.Omissions.Add("any EXIF data in it could not be read");
        }
        if (exif.Entries.Count == 0)
            return;
        using var block = new MemoryStream();
        exif.WriteAsFirst(block);
        metadata.Blobs[PhotoMetadata.Exif] = [.. Prefix, .. block.ToArray()];
    }

    public static void Embed(PhotoMetadata metadata, Stream tiff)
    {
        if (!metadata.Blobs.TryGetValue(PhotoMetadata.Exif, out byte[]? blob))
            return;
        using var block = new MemoryStream(blob[(blob.AsSpan().StartsWith(Prefix) ? Prefix.Length : 0)..]);
        try
        {
            var directory = TiffDirectory.Read(tiff);
            CopyDescription(TiffDirectory.Read(block), directory);
            directory.WriteAsFirst(tiff);
        }
        catch (InvalidDataException)
        {
            metadata.Omissions.Add("its EXIF data is damaged, and left out");
        }
    }

    private static void CopyDescription(TiffDirectory from, TiffDirectory to)
    {
        foreach ((ushort tag, TiffDirectory.Entry entry) in from.Entries)
            if (DescriptiveTags.Contains(tag))
                to.Entries[tag] = entry;
    }
}
