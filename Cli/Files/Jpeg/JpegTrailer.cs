using System.Buffers.Binary;

namespace PatchRestore.Cli;

/// <summary>What cameras and phones put after the end of a JPEG picture.</summary>
internal static class JpegTrailer
{
    /// <summary>Passes over previews, notes what is lost, and keeps a few stray bytes.</summary>
    /// <param name="file">The whole file.</param>
    /// <param name="start">Where the main picture ends.</param>
    /// <param name="pictureList">The contents of the multi-picture segment, as a part of the file.</param>
    /// <param name="metadata">Takes the findings.</param>
    public static void Read(byte[] file, int start, ArraySegment<byte>? pictureList, PhotoMetadata metadata)
    {
        ReadOnlySpan<byte> rest = file.AsSpan((int)Math.Clamp(EndOfPreviews(pictureList), start, file.Length));
        bool hasGainMap =
            rest.IndexOf("hdr-gain-map"u8) >= 0 || rest.IndexOf("HDRGainMap"u8) >= 0 || rest.IndexOf("ts:21496"u8) >= 0;
        string? loss = (hasGainMap, rest.IndexOf("ftyp"u8) >= 0) switch
        {
            (true, true) => "its HDR gain map and its video are left out",
            (true, false) => PhotoMetadata.GainMapOmitted,
            (false, true) => "its video is left out",
            _ when rest.IndexOf(JpegSegments.Signature) >= 0 =>
                "a further picture in it, such as a gain map or depth map, is left out",
            _ => null,
        };
        if (loss is null)
            metadata.ReadTrailer(PhotoFormat.Jpeg, rest);
        else
            metadata.Omissions.Add(loss);
    }

    /// <summary>Where the listed pictures end, if all but the first are previews. Otherwise 0.</summary>
    private static long EndOfPreviews(ArraySegment<byte>? pictureList)
    {
        const int EntryBytes = 16,
            PreviewClass = 0x01;
        if (pictureList is not { } list)
            return 0;
        var reader = new TiffReader(new MemoryStream([.. list]));
        long end = 0;
        foreach (byte[] entry in (reader.First()?[TiffTag.PictureList]?.Bytes ?? []).Chunk(EntryBytes).Skip(1))
        {
            // The fields are the kind, the length and the offset.
            long Field(int index) =>
                reader.IsBigEndian
                    ? BinaryPrimitives.ReadUInt32BigEndian(entry.AsSpan(4 * index))
                    : BinaryPrimitives.ReadUInt32LittleEndian(entry.AsSpan(4 * index));
            if (entry.Length < EntryBytes || (Field(0) >> 16 & 0xFF) != PreviewClass)
                return 0;
            end = Math.Max(end, list.Offset + Field(2) + Field(1));
        }
        return end;
    }
}
