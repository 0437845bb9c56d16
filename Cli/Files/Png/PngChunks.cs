using System.Buffers.Binary;
using System.IO.Hashing;

namespace PatchRestore.Cli;

/// <summary>A PNG file's chunks: a length, a name, the data and a checksum.</summary>
internal static class PngChunks
{
    /// <summary>The signature and the IHDR chunk.</summary>
    public const int HeaderBytes = 33;

    /// <summary>All but those with pixels, up to the end. The data is null if its checksum is wrong.</summary>
    public static IEnumerable<(string Name, byte[]? Data)> Read(Stream file)
    {
        byte[] header = new byte[8];
        for (long at = 8, end = file.Length; at + 12 <= end;)
        {
            file.Position = at;
            file.ReadExactly(header);
            uint length = BinaryPrimitives.ReadUInt32BigEndian(header);
            string name = NativeBlock.NameOf(BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4)));
            at += 12L + length;
            if (at > end || length > Array.MaxLength - 4)
                yield break;
            if (name is "IDAT" or "fdAT")
                continue;
            byte[] rest = new byte[length + 4];
            file.ReadExactly(rest);
            bool isWhole = BinaryPrimitives.ReadUInt32BigEndian(rest.AsSpan(^4)) == Crc(header.AsSpan(4), rest.AsSpan(..^4));
            yield return (name, isWhole ? rest[..^4] : null);
            if (name == "IEND")
                yield break;
        }
    }

    public static void Write(Stream file, string name, ReadOnlySpan<byte> data)
    {
        byte[] id = BigEndian.Bytes(NativeBlock.IdOf(name));
        file.Write([.. BigEndian.Bytes((uint)data.Length), .. id, .. data, .. BigEndian.Bytes(Crc(id, data))]);
    }

    private static uint Crc(ReadOnlySpan<byte> name, ReadOnlySpan<byte> data) => Crc32.HashToUInt32([.. name, .. data]);
}
