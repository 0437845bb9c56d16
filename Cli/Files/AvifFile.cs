using System.Text;
using System.Text.RegularExpressions;
using NetVips;

namespace PatchRestore.Cli;

/// <summary>What an AVIF file holds besides its pixels.</summary>
internal static class AvifFile
{
    // The boxes that describe the pictures come first, and take a few kilobytes.
    private const int HeaderBytes = 1 << 16,
        MostGrids = 8;

    /// <returns>How many of the pictures that libvips counts are only tiles of another.</returns>
    public static int ReadMetadata(Stream file, PhotoMetadata metadata)
    {
        byte[] start = new byte[Math.Min(file.Length, HeaderBytes)];
        file.ReadExactly(start);
        ReadOnlySpan<byte> header = start.AsSpan().IndexOf("mdat"u8) is >= 0 and var pixels ? start.AsSpan(0, pixels) : start;
        if (header.IndexOf("avis"u8) >= 0)
            metadata.Omissions.Add("it is an animation, and only its still picture is kept");
        if (header.IndexOf("tmap"u8) >= 0)
            metadata.Omissions.Add(PhotoMetadata.GainMapOmitted);

        // The primaries and the transfer curve, as ITU-T H.273 numbers them. These are sRGB, close to it, or unstated.
        bool isSrgb =
            header.IndexOf("colrnclx"u8) is not (>= 0 and var at) || header[(at + 8)..] is [0, 1 or 2, 0, 1 or 2 or 6 or 13, ..];
        if (!isSrgb && header.IndexOf("colrprof"u8) < 0)
            metadata.Omissions.Add("its HDR or wide-gamut colour space is left out, so its colours will look different");
        metadata.Lossy = new LossySource(PhotoFormat.Avif, file.Length);

        // A grid's dimg box lists its tiles' ids, and a tile's infe box may flag it as hidden.
        string boxes = Encoding.Latin1.GetString(header);
        return Regex
            .Matches(boxes, "dimg..(..)", RegexOptions.Singleline)
            .Take(MostGrids)
            .SelectMany(grid => boxes.Skip(grid.Index + grid.Length).Chunk(2).Take((int)NativeBlock.IdOf(grid.Groups[1].Value)))
            .Count(id => boxes.Contains($"infe\u0002\0\0\0{new string(id)}", StringComparison.Ordinal));
    }

    /// <summary>libvips hands these over as they are stored.</summary>
    public static void ReadBlocks(Image image, PhotoMetadata metadata)
    {
        if (Vips.Field<byte[]>(image, "exif-data") is { } exif)
            metadata.ReadExif(exif);
        metadata.Xmp = Vips.Field<byte[]>(image, "xmp-data");
    }
}
