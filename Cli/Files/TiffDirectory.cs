namespace PatchRestore.Cli;

/// <summary>
/// The tags of one TIFF image file directory, with the EXIF and GPS directories below it. An EXIF block has the same layout
/// as a TIFF file. Values are held, and written, little-endian.
/// </summary>
internal sealed class TiffDirectory
{
    private const int Long = 4,
        EntryBytes = 12,
        DeepestNesting = 2;
    private static readonly ushort[] DirectoryTags = [34665, 34853, 40965]; // EXIF, GPS, interoperability

    // By type: the bytes in one number, and the numbers in one value (a fraction has two).
    private static readonly int[] NumberBytes = [0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4];
    private static readonly int[] Numbers = [0, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 1, 1, 1];

    public SortedDictionary<ushort, Entry> Entries { get; } = [];

    /// <summary>The first directory of a stream that starts with a TIFF header.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or BigTIFF.</exception>
    public static TiffDirectory Read(Stream file)
    {
        var reader = new Reader(file);
        return reader.Number(2, 2) == 42 ? reader.Directory(reader.Number(4, 4), 0) : throw new InvalidDataException();
    }

    /// <summary>Appends this directory to a little-endian file, or starts a new one, and makes it the first.</summary>
    public void WriteAsFirst(Stream file)
    {
        using var writer = new BinaryWriter(file, System.Text.Encoding.ASCII, leaveOpen: true);
        if (file.Length == 0)
            writer.Write("II*\0\0\0\0\0"u8);
        uint offset = Append(writer);
        file.Position = 4;
        writer.Write(offset);
    }

    private static uint AppendBytes(BinaryWriter writer, byte[] bytes)
    {
        if (writer.Seek(0, SeekOrigin.End) % 2 == 1)
            writer.Write((byte)0);
        uint offset = checked((uint)writer.BaseStream.Position);
        writer.Write(bytes);
        return offset;
    }

    private uint Append(BinaryWriter writer)
    {
        uint[] fields =
        [
            .. Entries.Values.Select(entry =>
                entry.Directory?.Append(writer)
                ?? (
                    entry.Bytes.Length > 4
                        ? AppendBytes(writer, entry.Bytes)
                        : BitConverter.ToUInt32([.. entry.Bytes, 0, 0, 0, 0])
                )
            ),
        ];
        uint offset = AppendBytes(writer, BitConverter.GetBytes((ushort)Entries.Count));
        foreach (((ushort tag, Entry entry), uint field) in Entries.Zip(fields))
        {
            writer.Write(tag);
            writer.Write(entry.Type);
            writer.Write(entry.Count);
            writer.Write(field);
        }
        writer.Write(0); // No further page.
        return offset;
    }

    internal sealed record Entry(ushort Type, uint Count, byte[] Bytes, TiffDirectory? Directory = null);

    private sealed class Reader(Stream file)
    {
        // Values may overlap, so only a budget keeps a damaged file from claiming many times its own size.
        private long budget = 2 * file.Length + 64;
        private bool? isBigEndian;

        public uint Number(long at, int size) => BitConverter.ToUInt32([.. Bytes(at, size, size), 0, 0]);

        public TiffDirectory Directory(long offset, int depth)
        {
            var directory = new TiffDirectory();
            for (long at = offset + 2, end = at + EntryBytes * Number(offset, 2); at < end; at += EntryBytes)
            {
                (ushort tag, ushort type, uint count) = ((ushort)Number(at, 2), (ushort)Number(at + 2, 2), Number(at + 4, 4));
                if (DirectoryTags.Contains(tag))
                {
                    if (depth < DeepestNesting)
                        directory.Entries[tag] = new Entry(Long, 1, [], Directory(Number(at + 8, 4), depth + 1));
                }
                else if (type > 0 && type < Numbers.Length)
                {
                    long length = (long)count * Numbers[type] * NumberBytes[type];
                    directory.Entries[tag] = new Entry(
                        type,
                        count,
                        Bytes(length > 4 ? Number(at + 8, 4) : at + 8, length, NumberBytes[type])
                    );
                }
            }
            return directory;
        }

        private byte[] Bytes(long at, long length, int numberBytes)
        {
            if (at + length > file.Length || length > Array.MaxLength || (budget -= length) < 0)
                throw new InvalidDataException();
            if (isBigEndian is null)
            {
                file.Position = 0;
                isBigEndian = file.ReadByte() == 'M';
            }
            byte[] bytes = new byte[length];
            file.Position = at;
            file.ReadExactly(bytes);
            for (int i = 0; isBigEndian.Value && i < bytes.Length; i += numberBytes)
                bytes.AsSpan(i, numberBytes).Reverse();
            return bytes;
        }
    }
}
