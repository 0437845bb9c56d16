namespace PatchRestore.Cli;

/// <summary>Reads the directories of a TIFF or BigTIFF stream. What cannot be read is skipped, and noted.</summary>
internal sealed class TiffReader
{
    private const int DeepestNesting = 2;

    private readonly Stream file;
    private readonly long fileLength,
        firstOffset;
    private readonly HashSet<long> visited = [];

    // The bytes in an offset or a count: 8 in BigTIFF.
    private readonly int word = 4;

    // Values may overlap, so only a budget keeps a damaged file from claiming many times its own size.
    private long budget;

    public TiffReader(Stream file)
    {
        (this.file, fileLength) = (file, file.Length);
        budget = 2 * fileLength + 64;
        if (Bytes(0, 8) is not { } header || header is not ([(byte)'I', (byte)'I', ..] or [(byte)'M', (byte)'M', ..]))
            return;
        IsBigEndian = header[0] == 'M';
        long version = Number(header.AsSpan(2, 2));
        word = version == 43 ? 8 : 4;
        firstOffset = version is 42 or 43 ? Number(Bytes(word, word)) : 0;
    }

    public bool IsBigEndian { get; }

    public bool IsDamaged { get; private set; }

    /// <summary>Whether its values overlap so much that they add up to more than twice the file.</summary>
    public bool IsOverBudget { get; private set; }

    public TiffDirectory? First() => At(firstOffset);

    /// <summary>Null if there is none, or it has been read before.</summary>
    public TiffDirectory? At(long offset) => At(offset, depth: 0);

    private TiffDirectory? At(long offset, int depth)
    {
        int countBytes = word == 8 ? 8 : 2,
            entryBytes = 4 + 2 * word;
        if (offset == 0 || !visited.Add(offset) || Bytes(offset, countBytes) is not { } count)
            return null;
        long start = offset + countBytes;
        if (Bytes(start, Math.Min(Number(count), int.MaxValue) * entryBytes) is not { } table)
            return null;

        long end = start + table.Length;
        var directory = new TiffDirectory
        {
            Position = offset,
            NextPosition = end,
            Next = end + word <= fileLength ? Number(Bytes(end, word)) : 0,
        };
        for (int at = 0; at < table.Length; at += entryBytes)
        {
            var tag = (TiffTag)Number(table.AsSpan(at, 2));
            if (Entry(tag, table.AsSpan(at, entryBytes), start + at, depth) is { } entry)
                directory.Entries.TryAdd(tag, entry);
        }
        return directory;
    }

    private TiffEntry? Entry(TiffTag tag, ReadOnlySpan<byte> row, long rowPosition, int depth)
    {
        ushort type = (ushort)Number(row[2..4]);
        uint count = (uint)Math.Min(Number(row.Slice(4, word)), uint.MaxValue);
        ReadOnlySpan<byte> field = row[^word..];
        (int numberBytes, int valueBytes) = TiffEntry.SizesOf(type);
        if (tag is TiffTag.Exif or TiffTag.Gps or TiffTag.Interoperability)
        {
            return depth < DeepestNesting && At(Number(field[..(valueBytes == 8 ? word : 4)]), depth + 1) is { } below
                ? new TiffEntry(TiffEntry.Long, 1, []) { Directory = below }
                : null;
        }
        if (tag == TiffTag.PhotoshopLayers) // Often larger than the picture, and never carried.
            return new TiffEntry(TiffEntry.Byte, 0, []);
        if (valueBytes == 0)
            return null;

        long length = (long)count * valueBytes,
            position = length > word ? Number(field) : rowPosition + 4 + word;
        if ((length > word ? Bytes(position, length) : field[..(int)length].ToArray()) is not { } bytes)
            return null;

        // IPTC records are declared as 32-bit words, but are plain bytes in either byte order.
        for (int at = 0; IsBigEndian && numberBytes > 1 && tag != TiffTag.Iptc && at < bytes.Length; at += numberBytes)
            bytes.AsSpan(at, numberBytes).Reverse();
        return new TiffEntry(type, count, bytes) { Position = position };
    }

    private long Number(ReadOnlySpan<byte> bytes)
    {
        long number = 0;
        for (int i = 0; i < bytes.Length; i++)
            number = number << 8 | bytes[IsBigEndian ? i : bytes.Length - 1 - i];
        return number & long.MaxValue;
    }

    private byte[]? Bytes(long at, long length)
    {
        if (length > Math.Min(budget, Array.MaxLength) || at > fileLength - length)
        {
            IsDamaged = true;
            IsOverBudget |= at <= fileLength - length;
            return null;
        }
        budget -= length;
        byte[] bytes = new byte[length];
        file.Position = at;
        file.ReadExactly(bytes);
        return bytes;
    }
}
