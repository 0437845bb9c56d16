using System.Buffers.Binary;

namespace PatchRestore.Cli;

/// <summary>
/// EXIF data, which has the layout of a TIFF file. It is changed in place, since a camera's maker notes point into it and
/// break if anything moves.
/// </summary>
internal sealed class ExifBlock
{
    private readonly TiffReader reader;

    private ExifBlock(byte[] bytes, TiffReader reader, TiffDirectory tags) => (Bytes, this.reader, Tags) = (bytes, reader, tags);

    /// <summary>What precedes the block in a JPEG file, and in some others.</summary>
    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    public byte[] Bytes { get; }

    public TiffDirectory Tags { get; }

    /// <summary>Whether some of the bytes could not be read as tags.</summary>
    public bool IsDamaged => reader.IsDamaged;

    /// <summary>Null if not even the first directory can be read.</summary>
    public static ExifBlock? Parse(ReadOnlySpan<byte> block)
    {
        byte[] bytes = block[(block.StartsWith(Prefix) ? Prefix.Length : 0)..].ToArray();
        var reader = new TiffReader(new MemoryStream(bytes));
        return reader.First() is { } tags ? new ExifBlock(bytes, reader, tags) : null;
    }

    /// <summary>A new block with these tags and this resolution.</summary>
    public static ExifBlock Of(TiffDirectory tags, (double X, double Y) resolution)
    {
        var all = new TiffDirectory { Resolution = resolution };
        all.Entries[TiffTag.YCbCrPositioning] = TiffEntry.Shorts(1); // EXIF requires it.
        foreach ((TiffTag tag, TiffEntry entry) in tags.Entries)
            all.Entries.TryAdd(tag, entry);
        using var block = new MemoryStream();
        all.WriteAsFirst(block);
        return Parse(block.ToArray())!;
    }

    /// <summary>This block for pixels that have been turned upright, without any thumbnail or preview.</summary>
    public ExifBlock? Upright(bool isTransposed, int width, int height)
    {
        byte[] bytes = [.. Bytes];
        Set(bytes, Tags, TiffTag.Orientation, 1);
        if (isTransposed)
        {
            Set(bytes, Tags, TiffTag.Width, width);
            Set(bytes, Tags, TiffTag.Height, height);
            Set(bytes, Tags[TiffTag.Exif]?.Directory, TiffTag.ExifWidth, width);
            Set(bytes, Tags[TiffTag.Exif]?.Directory, TiffTag.ExifHeight, height);
            if (Tags[TiffTag.XResolution] is { Bytes.Length: 8 } across && Tags[TiffTag.YResolution] is { Bytes.Length: 8 } down)
            {
                Array.Copy(Bytes, across.Position, bytes, down.Position, 8);
                Array.Copy(Bytes, down.Position, bytes, across.Position, 8);
            }
        }
        return WithoutPreviews(bytes);
    }

    /// <summary>This block for pixels that lie as they did, without any thumbnail or preview.</summary>
    public ExifBlock? WithoutPreviews() => WithoutPreviews([.. Bytes]);

    private ExifBlock? WithoutPreviews(byte[] bytes)
    {
        JpegSegments.WipePictures(bytes);
        return Parse(bytes.AsSpan(0, RemoveThumbnail(bytes)));
    }

    private void Set(byte[] bytes, TiffDirectory? directory, TiffTag tag, int value)
    {
        if (directory?[tag] is not { Count: 1, Bytes.Length: 2 or 4 } entry)
            return;
        Span<byte> little = stackalloc byte[sizeof(int)],
            field = bytes.AsSpan((int)entry.Position, entry.Bytes.Length);
        BinaryPrimitives.WriteInt32LittleEndian(little, value);
        little[..field.Length].CopyTo(field);
        if (reader.IsBigEndian)
            field.Reverse();
    }

    /// <returns>How many bytes remain in use.</returns>
    private int RemoveThumbnail(byte[] bytes)
    {
        if (Tags.Next == 0)
            return bytes.Length;
        bytes.AsSpan((int)Tags.NextPosition, sizeof(uint)).Clear();
        if (new TiffReader(new MemoryStream(Bytes)).At(Tags.Next) is not { } thumbnail)
            return bytes.Length;

        // An editor may have left the offsets stale, so nothing is cleared that a tag still uses.
        (long Start, long End)[] used = [.. Tags.Extents()];
        long inUse = used.Max(extent => extent.End);
        int length = bytes.Length;
        IEnumerable<(long, long)> parts = thumbnail
            .Numbers(TiffTag.StripOffsets)
            .Zip(thumbnail.Numbers(TiffTag.StripLengths))
            .Take(byte.MaxValue)
            .Concat(thumbnail.Numbers(TiffTag.JpegOffset).Zip(thumbnail.Numbers(TiffTag.JpegLength)).Take(1));
        foreach ((long start, long count) in parts)
        {
            long end = Math.Min(start + count, bytes.Length);
            if (start < 8 || start >= end || used.Any(extent => extent.Start < end && start < extent.End))
                continue;
            bytes.AsSpan((int)start..(int)end).Clear();
            if (start >= inUse && !bytes.AsSpan((int)end).ContainsAnyExcept((byte)0))
                length = Math.Min(length, (int)start);
        }
        return length;
    }
}
