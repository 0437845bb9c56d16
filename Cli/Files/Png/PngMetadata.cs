using System.Buffers.Binary;
using System.Text;

namespace PatchRestore.Cli;

/// <summary>Carries metadata out of and into the chunks of a PNG file.</summary>
internal static class PngMetadata
{
    private const string XmpKeyword = "XML:com.adobe.xmp",
        RawProfile = "Raw profile type ",
        Colours = "a PNG's gamma and colour chunks, so its colours may look different";
    private const byte PerMetre = 1;

    // What cHRM holds for sRGB, in hundred-thousandths: x and y of white, red, green and blue.
    private static readonly int[] SrgbPrimaries = [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000];

    public static void Read(Stream file, PhotoMetadata metadata)
    {
        List<(string Name, byte[]? Data)> chunks = [.. PngChunks.Read(file)];
        if (chunks is [.., ("IEND", _)])
            metadata.ReadTrailer(PhotoFormat.Png, InputFile.AllBytes(file, start: file.Position));
        bool isOverruled = chunks.Exists(chunk => chunk.Name is "iCCP" or "sRGB");
        var texts = new PngText();
        foreach ((string name, byte[]? data) in chunks)
        {
            void Keep(string? meaning) => metadata.Blocks.Add(new(PhotoFormat.Png, NativeBlock.IdOf(name), data, meaning));
            switch (name)
            {
                case var _ when data is null || !name.All(char.IsAsciiLetter):
                    metadata.OmitDamaged($"{name} chunk");
                    break;

                case "pHYs" when data is [_, _, _, _, _, _, _, _, PerMetre]:
                    double Density(int at) => BinaryPrimitives.ReadUInt32BigEndian(data.AsSpan(at)) / 1000.0;
                    metadata.ReadResolution(PhotoFormat.Png, (Density(0), Density(4)), isMetric: false);
                    break;

                // libvips writes these anew, or they tell how the old pixels were stored, or hold a preview.
                case "IHDR" or "PLTE" or "IEND" or "tRNS" or "iCCP" or "pHYs":
                case "sBIT" or "hIST" or "sPLT" or "iDOT" or "fcTL" or "prVW":
                    break;
                case "acTL":
                    uint frames = data.Length >= 4 ? BinaryPrimitives.ReadUInt32BigEndian(data) : 0;
                    metadata.Omissions.Add($"it is an animation of {frames} frames, and only its still picture is kept");
                    break;
                case "eXIf":
                    metadata.ReadExif(data);
                    break;
                case "tEXt" or "zTXt" or "iTXt":
                    ReadText(name, data, texts, metadata);
                    break;
                case "gAMA" or "cHRM" or "cICP":
                    Keep(MeansSrgb(name, data) || (isOverruled && name != "cICP") ? null : Colours);
                    break;
                case "sRGB" or "tIME" or "mDCV" or "cLLI":
                    Keep(null);
                    break;
                case "bKGD":
                    if (Background(data, chunks) is { } colour)
                        metadata.Blocks.Add(new NativeBlock(PhotoFormat.Png, NativeBlock.IdOf(name), colour, null));
                    break;
                case "caBX":
                    metadata.Omissions.Add(PhotoMetadata.CredentialsOmitted);
                    break;
                case "gmAP" or "gdAT":
                    metadata.Omissions.Add(PhotoMetadata.GainMapOmitted);
                    break;
                case "mkBF" or "mkBS" or "mkBT" or "mkTS":
                    metadata.Omissions.Add("its Fireworks layers are left out");
                    break;

                // A small last letter says that a chunk stays true when the pixels change.
                case "sCAL" or "pCAL" or "sTER" or [>= 'a', _, _, >= 'a']:
                    Keep($"a PNG's {name} chunk");
                    break;
                default:
                    metadata.Omissions.Add($"its {name} chunk is left out, since it depends on the old pixels");
                    break;
            }
        }
    }

    /// <summary>Has the bare file written, and puts the metadata after its header.</summary>
    public static void Write(PhotoMetadata metadata, Stream file, Action writeBare)
    {
        // The bare file starts late by the length of the metadata, so that only its header has to be moved.
        using var chunks = new MemoryStream();
        WriteChunks(metadata, chunks);
        chunks.WriteTo(file);
        writeBare();
        byte[] header = new byte[PngChunks.HeaderBytes];
        file.Position = chunks.Length;
        file.ReadExactly(header);
        file.Position = 0;
        file.Write(header, 0, header.Length);
        chunks.WriteTo(file);
    }

    private static void WriteChunks(PhotoMetadata metadata, Stream file)
    {
        foreach (NativeBlock block in metadata.Blocks)
        {
            string name = NativeBlock.NameOf(block.Id);
            if (block.Home != PhotoFormat.Png && block.Comment is not null)
                PngChunks.Write(file, "iTXt", PngText.International("Comment", Encoding.UTF8.GetBytes(block.Comment)));
            else if (block.Home == PhotoFormat.Png && !(name == "sRGB" && metadata.IccProfile is not null))
                PngChunks.Write(file, name, block.Data);
        }
        if (metadata.Exif is { } exif)
            PngChunks.Write(file, "eXIf", exif.Bytes);
        if (metadata.Xmp is { } xmp)
            PngChunks.Write(file, "iTXt", PngText.International(XmpKeyword, xmp));
        if (metadata.Photoshop.Write() is { Length: > 0 } resources)
            PngChunks.Write(file, "tEXt", PngText.RawProfile("iptc", resources));
    }

    private static void ReadText(string name, byte[] data, PngText texts, PhotoMetadata metadata)
    {
        string keyword = PngText.KeywordOf(data);
        var block = new NativeBlock(PhotoFormat.Png, NativeBlock.IdOf(name), data, "a PNG's text");
        string kind = keyword.StartsWith(RawProfile, StringComparison.Ordinal)
            ? keyword[RawProfile.Length..].ToLowerInvariant()
            : "";
        if (kind is "exif" or "app1" or "xmp" or "iptc" or "8bim" or "icc" or "icm")
        {
            byte[]? bytes = texts.Read(name, data) is { } text ? PngText.FromRawProfile(text) : null;
            if (bytes is null || (kind is "iptc" or "8bim" && !metadata.Photoshop.Read(bytes)))
                metadata.OmitDamaged($"{kind.ToUpperInvariant()} data");
            else if (kind is "icc" or "icm")
                metadata.IccProfile = bytes;
            else if (kind == "xmp" || (kind == "app1" && bytes.AsSpan().StartsWith("http"u8)))
                metadata.Xmp ??= bytes[Math.Max(0, Array.IndexOf(bytes, (byte)'<'))..];
            else if (kind is "exif" or "app1" && metadata.Exif is null)
                metadata.ReadExif(bytes);
        }
        else if (keyword == XmpKeyword && (metadata.Xmp = texts.Read(name, data)) is null)
            metadata.OmitDamaged("XMP data");
        else if (keyword is "Comment" or "comment" && texts.Read(name, data) is { } comment)
            metadata.Blocks.Add(block with { Meaning = "a comment", Comment = Encoding.UTF8.GetString(comment) });
        else if (keyword is not (XmpKeyword or "exif:Orientation")) // ImageMagick's copy of a tag, which would be stale.
            metadata.Blocks.Add(block);
    }

    private static bool MeansSrgb(string name, byte[] data)
    {
        const int Gamma = 45455,
            Tolerance = 500;
        int[] expected = name == "gAMA" ? [Gamma] : SrgbPrimaries;
        return name == "cICP"
            ? data is [1, 13, ..]
            : data.Length == 4 * expected.Length
                && expected
                    .Index()
                    .All(pair =>
                        Math.Abs((long)BinaryPrimitives.ReadUInt32BigEndian(data.AsSpan(4 * pair.Index)) - pair.Item) <= Tolerance
                    );
    }

    /// <summary>The bKGD chunk for a file whose palette or few bits have become 8 bits.</summary>
    private static byte[]? Background(byte[] data, List<(string Name, byte[]? Data)> chunks)
    {
        byte[] palette = chunks.Find(chunk => chunk.Name == "PLTE").Data ?? [];
        return (chunks[0].Data, data) switch
        {
            ([.., _, 3, _, _, _], [byte index]) when 3 * index + 2 < palette.Length =>
            [
                0,
                palette[3 * index],
                0,
                palette[3 * index + 1],
                0,
                palette[3 * index + 2],
            ],
            ([.., > 0 and < 8 and var bits, 0, _, _, _], [_, byte grey]) => [0, (byte)(grey * 255 / ((1 << bits) - 1))],
            ([.., not 3, _, _, _], _) => data,
            _ => null,
        };
    }
}
