namespace PatchRestore.Cli;

/// <summary>Carries metadata out of and into the tags of a TIFF file.</summary>
internal static class TiffMetadata
{
    private const int LargestPrivateTag = 1 << 16;

    // The EXIF standard allows these only beside JPEG data.
    private static readonly TiffTag[] JpegOnly =
        [TiffTag.Components, TiffTag.CompressedBits, TiffTag.ExifWidth, TiffTag.ExifHeight, TiffTag.Interoperability];

    public static void Read(TiffDirectory tags, PhotoMetadata metadata)
    {
        metadata.ReadResolution(PhotoFormat.Tiff, tags.Resolution ?? default, tags.Number(TiffTag.ResolutionUnit) == 3);
        metadata.Xmp = tags[TiffTag.Xmp]?.Bytes;
        foreach (TiffTag tag in (TiffTag[])[TiffTag.Photoshop, TiffTag.Iptc])
            if (tags[tag] is { } entry && !metadata.Photoshop.Read(entry.Bytes))
                metadata.OmitDamaged("IPTC or Photoshop data");
        if (tags[TiffTag.PhotoshopLayers] is not null)
            metadata.Omissions.Add("its Photoshop layers are left out");
        if (tags[TiffTag.ContentCredentials] is not null)
            metadata.Omissions.Add(PhotoMetadata.CredentialsOmitted);

        var description = new TiffDirectory();
        foreach ((TiffTag tag, TiffEntry entry) in tags.Entries.Where(pair => IsDescriptive(pair.Key)))
        {
            // Something that large, or that points elsewhere, may be an editor's layers.
            if (entry.Bytes.Length > LargestPrivateTag || !entry.IsPortable)
                metadata.Omissions.Add($"the data under its private tag {(int)tag} is left out");
            else
                description.Entries[tag] = entry;
        }
        if (description.Entries.Count > 0)
            metadata.Exif = ExifBlock.Of(description, metadata.Resolution);
    }

    /// <summary>Adds to the file that libvips has written.</summary>
    public static void Write(Photo photo, Stream file)
    {
        TiffDirectory tags = new TiffReader(file).First() ?? throw new IOException("it cannot be read back");
        PhotoMetadata metadata = photo.Metadata;
        TiffDirectory? exif = ExifBlock.Parse(metadata.Exif?.Bytes)?.Tags; // A copy, which may be changed.
        Array.ForEach(JpegOnly, tag => exif?[TiffTag.Exif]?.Directory?.Entries.Remove(tag));
        foreach ((TiffTag tag, TiffEntry entry) in exif?.Entries ?? [])
            if (IsDescriptive(tag))
                tags.Entries[tag] = entry;

        (byte[] resources, byte[] iptc) = metadata.Photoshop.WriteForTiff();
        Add(TiffTag.Xmp, TiffEntry.Byte, metadata.Xmp ?? []);
        Add(TiffTag.Photoshop, TiffEntry.Byte, resources);
        Add(TiffTag.Iptc, TiffEntry.Long, iptc);
        if (photo.ExtraChannels.Count > 0)
            TiffPicture.DeclareExtraChannels(photo, tags);
        tags.WriteAsFirst(file);

        void Add(TiffTag tag, ushort type, byte[] bytes)
        {
            if (bytes.Length > 0)
                tags.Entries[tag] = new TiffEntry(type, (uint)(bytes.Length / TiffEntry.SizesOf(type).Value), bytes);
        }
    }

    /// <summary>Whether a tag that stands with a preview holds for the full picture too.</summary>
    public static bool IsAboutTheFile(TiffTag tag) =>
        IsDescriptive(tag) || tag is TiffTag.Xmp or TiffTag.Iptc or TiffTag.Photoshop or TiffTag.Orientation;

    /// <summary>Whether a tag tells of the photo. The named ones travel apart, and the numbered tell of storage.</summary>
    private static bool IsDescriptive(TiffTag tag) =>
        tag is not (TiffTag.Xmp or TiffTag.Iptc or TiffTag.Photoshop or TiffTag.IccProfile)
        && tag is not (TiffTag.PhotoshopLayers or TiffTag.ContentCredentials or TiffTag.DngVersion)
        && (int)tag is not (<= 266 or (>= 273 and <= 284) or (>= 288 and <= 297) or 317 or (>= 320 and <= 347))
        && (int)tag is not ((>= 512 and <= 532) or (>= 32995 and <= 32998) or 37439);
}
