using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;

namespace PatchRestore.Cli;

/// <summary>Carries metadata out of and into the segments of a JPEG file.</summary>
internal static class JpegMetadata
{
    private const int App0 = JpegSegments.App0,
        App1 = App0 + 1,
        App2 = App0 + 2,
        App11 = App0 + 11,
        App13 = App0 + 13,
        App14 = App0 + 14;
    private const byte PerInch = 1, PerCentimetre = 2;

    // A part of an XMP extension starts with the extension's name, its whole length, and the part's offset.
    private const int ExtensionName = 32,
        ExtensionHeader = ExtensionName + 2 * sizeof(uint);

    private static ReadOnlySpan<byte> XmpPrefix => "http://ns.adobe.com/xap/1.0/\0"u8;

    private static ReadOnlySpan<byte> ExtensionPrefix => "http://ns.adobe.com/xmp/extension/\0"u8;

    private static ReadOnlySpan<byte> ProfilePrefix => "ICC_PROFILE\0"u8;

    public static void Read(byte[] file, PhotoMetadata metadata)
    {
        var segments = new JpegSegments(file);
        List<byte> resources = [];
        List<ArraySegment<byte>> extension = [];
        ArraySegment<byte>? pictureList = null;
        foreach ((byte marker, ArraySegment<byte> payload) in segments.All.Where(segment => segment.Marker >= App0))
        {
            ReadOnlySpan<byte> data = payload;
            if (marker == App1 && data.StartsWith(ExifBlock.Prefix[..^1]) && data.Length > 6 && metadata.Exif is null)
                metadata.ReadExif(data[ExifBlock.Prefix.Length..]);
            else if (marker == App1 && data.StartsWith(XmpPrefix) && metadata.Xmp is null)
                metadata.Xmp = data[XmpPrefix.Length..].ToArray();
            else if (marker == App1 && data.StartsWith(XmpPrefix))
                metadata.Omissions.Add("its second block of XMP data is left out");
            else if (marker == App1 && data.StartsWith(ExtensionPrefix))
                extension.Add(payload[ExtensionPrefix.Length..]);
            else if (marker == App13 && data.StartsWith(PhotoshopResources.JpegPrefix))
                resources.AddRange(data[PhotoshopResources.JpegPrefix.Length..]);
            else if (marker == App2 && data.StartsWith("MPF\0"u8))
                pictureList = payload[4..];
            else if (marker == App11 && data.StartsWith("JP"u8))
                metadata.Omissions.Add(PhotoMetadata.CredentialsOmitted);
            else if (marker == App0 && data.StartsWith("JFIF\0"u8) && data.Length >= 12 && data[7] is PerInch or PerCentimetre)
                ReadDensity(data[7..], metadata);
            else if (marker == JpegSegments.Comment)
                metadata.Blocks.Add(new NativeBlock(PhotoFormat.Jpeg, marker, [.. data], "a comment") { Comment = Text(data) });
            else if (!IsWrittenAnew(marker, data))
                metadata.Blocks.Add(
                    new NativeBlock(PhotoFormat.Jpeg, marker, [.. data], $"the APP{marker - App0} data of a JPEG")
                );
        }
        if (!metadata.Photoshop.Read([.. resources]))
            metadata.OmitDamaged("IPTC or Photoshop data");
        if (extension.Count > 0)
            Extend(metadata, extension);
        OmitHiddenPictures(metadata);
        JpegTrailer.Read(file, segments.End ?? file.Length, pictureList, metadata);

        long coded = (segments.End ?? file.Length) - segments.All.Sum(part => part.Marker >= App0 ? part.Payload.Count + 4L : 0);
        metadata.Lossy = new LossySource(PhotoFormat.Jpeg, coded) { Jpeg = JpegCoding.Of(segments) };
    }

    /// <summary>What does not fit into segments, each as a clause for the user.</summary>
    public static IEnumerable<string> Losses(PhotoMetadata metadata)
    {
        if (metadata.Exif is { } exif && !Fits(exif))
            yield return "JPEG cannot hold more than 64 KB of EXIF data";
        if (metadata.Xmp is { } xmp && Packets(xmp) is null)
            yield return "JPEG cannot hold its XMP data, which is too large";
    }

    /// <summary>Writes a JPEG stream that has no metadata, with the metadata added.</summary>
    public static void Write(ReadOnlySpan<byte> bare, PhotoMetadata metadata, byte[]? profile, Stream file)
    {
        file.Write(bare[..2]);
        bare = bare[2..];
        if (bare is [0xFF, App0, byte high, byte low, ..])
            bare = bare[(2 + (high << 8 | low))..];

        // JFIF would declare three channels as YCbCr, and is not for four. An Adobe segment stands with those.
        if (bare is not [0xFF, App14, ..])
            JpegSegments.Write(file, App0, [.. "JFIF\0"u8, 1, 2, .. Density(metadata), 0, 0]);
        ExifBlock? exif = bare is [0xFF, App14, ..] ? metadata.ExifWithResolution() : metadata.Exif;
        if (exif is not null && Fits(exif))
            JpegSegments.Write(file, App1, [.. ExifBlock.Prefix, .. exif.Bytes]);
        if (metadata.Xmp is { } xmp && Packets(xmp) is var (first, second))
            WriteXmp(first, second, file);
        byte[][] parts = [.. (profile ?? []).Chunk(JpegSegments.LargestPayload - ProfilePrefix.Length - 2)];
        foreach ((int index, byte[] part) in parts.Index())
            JpegSegments.Write(file, App2, [.. ProfilePrefix, (byte)(index + 1), (byte)parts.Length, .. part]);
        foreach (
            byte[] part in metadata.Photoshop.Write().Chunk(JpegSegments.LargestPayload - PhotoshopResources.JpegPrefix.Length)
        )
            JpegSegments.Write(file, App13, [.. PhotoshopResources.JpegPrefix, .. part]);
        foreach (NativeBlock block in metadata.Blocks)
        {
            if (block.Home == PhotoFormat.Jpeg)
                JpegSegments.Write(file, (int)block.Id, block.Data);
            else
                foreach (byte[] part in Encoding.UTF8.GetBytes(block.Comment ?? "").Chunk(JpegSegments.LargestPayload))
                    JpegSegments.Write(file, JpegSegments.Comment, part);
        }
        file.Write(bare);
    }

    private static bool Fits(ExifBlock exif) => ExifBlock.Prefix.Length + exif.Bytes.Length <= JpegSegments.LargestPayload;

    /// <summary>JFIF with its thumbnails, the profile, the colour transform, and the notice of a gain map.</summary>
    private static bool IsWrittenAnew(byte marker, ReadOnlySpan<byte> data) =>
        marker switch
        {
            App0 => data.StartsWith("JFIF"u8) || data.StartsWith("JFXX"u8),
            App2 => data.StartsWith(ProfilePrefix) || data.StartsWith("urn:iso:std:iso:ts:21496"u8),
            App14 => data.StartsWith("Adobe"u8),
            _ => false,
        };

    /// <summary>A comment does not say how it is encoded.</summary>
    private static string Text(ReadOnlySpan<byte> comment) =>
        (Utf8.IsValid(comment) ? Encoding.UTF8 : Encoding.Latin1).GetString(comment).TrimEnd('\0');

    /// <summary>A maker's own segments may hold a preview, which can run on through several of them.</summary>
    private static void OmitHiddenPictures(PhotoMetadata metadata)
    {
        IEnumerable<NativeBlock> suspects = metadata.Blocks.Where(block =>
            block.Comment is null && block.Data.AsSpan().IndexOf(JpegSegments.Signature) >= 0
        );
        foreach (uint marker in suspects.Select(block => block.Id).ToHashSet())
        {
            metadata.Blocks.RemoveAll(block => block.Id == marker);
            metadata.Omissions.Add($"its APP{marker - App0} data is left out, since it holds another picture");
        }
    }

    private static void Extend(PhotoMetadata metadata, List<ArraySegment<byte>> parts)
    {
        byte[] extension =
        [
            .. parts
                .Where(part => part.Count >= ExtensionHeader)
                .OrderBy(part => BinaryPrimitives.ReadUInt32BigEndian(part[(ExtensionHeader - sizeof(uint))..]))
                .SelectMany(part => part[ExtensionHeader..]),
        ];
        if (metadata.Xmp is not null && XmpPacket.Join(metadata.Xmp, extension) is { } whole)
            metadata.Xmp = whole;
        else
            metadata.OmitDamaged("extended XMP data");
    }

    private static (byte[] First, byte[] Second)? Packets(byte[] xmp)
    {
        int limit = JpegSegments.LargestPayload - XmpPrefix.Length;
        return xmp.Length <= limit ? (xmp, []) : XmpPacket.Split(xmp, limit, NameOf);
    }

    [SuppressMessage("Security", "CA5351", Justification = "The format prescribes MD5, as a name.")]
    private static string NameOf(byte[] extension) => Convert.ToHexString(MD5.HashData(extension));

    private static void WriteXmp(byte[] packet, byte[] extension, Stream file)
    {
        JpegSegments.Write(file, App1, [.. XmpPrefix, .. packet]);
        if (extension.Length == 0)
            return;
        byte[] start =
        [
            .. ExtensionPrefix,
            .. Encoding.ASCII.GetBytes(NameOf(extension)),
            .. BigEndian.Bytes((uint)extension.Length),
        ];
        int size = JpegSegments.LargestPayload - ExtensionPrefix.Length - ExtensionHeader;
        foreach ((int index, byte[] part) in extension.Chunk(size).Index())
            JpegSegments.Write(file, App1, [.. start, .. BigEndian.Bytes((uint)(index * size)), .. part]);
    }

    private static void ReadDensity(ReadOnlySpan<byte> fields, PhotoMetadata metadata)
    {
        double millimetres = fields[0] == PerCentimetre ? 10 : PhotoMetadata.MillimetresPerInch;
        (int across, int down) = (fields[1] << 8 | fields[2], fields[3] << 8 | fields[4]);
        metadata.ReadResolution(PhotoFormat.Jpeg, (across / millimetres, down / millimetres), fields[0] == PerCentimetre);
    }

    /// <summary>JFIF's unit and its two whole numbers.</summary>
    private static byte[] Density(PhotoMetadata metadata)
    {
        double millimetres = metadata.IsMetric ? 10 : PhotoMetadata.MillimetresPerInch;
        byte[] Dots(double perMillimetre) =>
            BigEndian.Bytes((ushort)Math.Clamp(Math.Round(perMillimetre * millimetres), 1, 65535));
        (double across, double down) = metadata.ResolutionFor(PhotoFormat.Jpeg);
        return [metadata.IsMetric ? PerCentimetre : PerInch, .. Dots(across), .. Dots(down)];
    }
}
