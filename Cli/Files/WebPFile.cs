using System.Buffers.Binary;

namespace PatchRestore.Cli;

/// <summary>Carries metadata out of and into the chunks of a WebP file.</summary>
internal static class WebPFile
{
    private const int HeaderBytes = 12;

    public static void ReadMetadata(byte[] file, PhotoMetadata metadata)
    {
        List<(string Name, ArraySegment<byte> Data)> chunks = Chunks(file);
        foreach ((string name, ArraySegment<byte> data) in chunks)
        {
            if (name == "EXIF")
                metadata.ReadExif(data);
            else if (name == "XMP ")
                metadata.Xmp = [.. data];
            else if (name == "C2PA")
                metadata.Omissions.Add(PhotoMetadata.CredentialsOmitted);
            else if (name == "PSAI" && !metadata.Photoshop.Read(data))
                metadata.OmitDamaged("Photoshop data");
            else if (!HoldsPixels(name) && name is not ("VP8X" or "ICCP" or "ANIM" or "ANMF" or "PSAI"))
                metadata.Blocks.Add(
                    new NativeBlock(PhotoFormat.WebP, NativeBlock.IdOf(name), [.. data], $"a WebP's {name} chunk")
                );
        }
        if (chunks.Exists(chunk => chunk.Name == "VP8 "))
            metadata.Lossy = new LossySource(
                PhotoFormat.WebP,
                chunks.Sum(chunk => HoldsPixels(chunk.Name) ? chunk.Data.Count : 0)
            );
        metadata.ReadTrailer(PhotoFormat.WebP, file.AsSpan((int)End(file)));
    }

    /// <summary>Writes a WebP file that has no metadata, with the metadata added.</summary>
    public static void Write(byte[] bare, Photo photo, byte[]? profile, Stream file)
    {
        PhotoMetadata metadata = photo.Metadata;
        byte[]? exif = metadata.ExifWithResolution()?.Bytes;
        List<(string Name, ArraySegment<byte> Data)> chunks = [.. Chunks(bare).Where(chunk => HoldsPixels(chunk.Name))];

        // A lossless stream says whether it has alpha in the bit after its signature and its 28 bits of size.
        bool hasAlpha = chunks.Exists(chunk => chunk.Name == "ALPH" || (chunk.Name == "VP8L" && (chunk.Data[4] & 0x10) != 0));
        if (profile is not null)
            chunks.Insert(0, ("ICCP", profile));
        if (exif is not null)
            chunks.Add(("EXIF", exif));
        if (metadata.Xmp is not null)
            chunks.Add(("XMP ", metadata.Xmp));
        foreach (NativeBlock block in metadata.Blocks.Where(block => block.Home == PhotoFormat.WebP))
            chunks.Add((NativeBlock.NameOf(block.Id), block.Data));
        if (chunks.Count > 1)
        {
            int flags =
                (profile is null ? 0 : 0x20) | (hasAlpha ? 0x10 : 0) | (exif is null ? 0 : 8) | (metadata.Xmp is null ? 0 : 4);
            byte[] header = [.. Little(flags), .. Little(photo.Width - 1)[..3], .. Little(photo.Height - 1)[..3]];
            chunks.Insert(0, ("VP8X", header));
        }

        file.Write([.. "RIFF"u8, .. Little(4 + chunks.Sum(chunk => 8 + chunk.Data.Count + chunk.Data.Count % 2)), .. "WEBP"u8]);
        foreach ((string name, ArraySegment<byte> data) in chunks)
            file.Write([.. BigEndian.Bytes(NativeBlock.IdOf(name)), .. Little(data.Count), .. data, .. new byte[data.Count % 2]]);
    }

    private static byte[] Little(int value) => BitConverter.GetBytes(value);

    private static bool HoldsPixels(string name) => name is "VP8 " or "VP8L" or "ALPH";

    private static long End(byte[] file) =>
        file.Length < HeaderBytes ? 0 : Math.Min(file.Length, 8L + BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(4)));

    private static List<(string Name, ArraySegment<byte> Data)> Chunks(byte[] file)
    {
        List<(string, ArraySegment<byte>)> chunks = [];
        for (long at = HeaderBytes, end = End(file); at + 8 <= end;)
        {
            uint id = BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan((int)at)),
                length = BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan((int)at + 4));
            if (at + 8 + length > end)
                break;
            chunks.Add((NativeBlock.NameOf(id), new ArraySegment<byte>(file, (int)at + 8, (int)length)));
            at += 8L + length + length % 2;
        }
        return chunks;
    }
}
