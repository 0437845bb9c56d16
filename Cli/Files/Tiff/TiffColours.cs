using NetVips;

namespace PatchRestore.Cli;

/// <summary>Converts Lab and plain YCbCr, which libvips refuses or misreads. It is told that they are RGB.</summary>
internal static class TiffColours
{
    private const long Rgb = 2,
        YCbCr = 6,
        CieLab = 8,
        IccLab = 9;

    public static bool NeedConverting(TiffDirectory tags) =>
        tags.Number(TiffTag.SamplesPerPixel) >= 3
        && tags.Number(TiffTag.Photometric) switch
        {
            CieLab or IccLab => tags.Number(TiffTag.BitsPerSample) is 8 or 16,
            YCbCr => tags.Number(TiffTag.BitsPerSample) == 8
                && tags.Number(TiffTag.Compression) != 7
                && tags.Numbers(TiffTag.YCbCrSubsampling).SequenceEqual([1, 1]),
            _ => false,
        };

    /// <summary>A copy of the file that claims to hold RGB.</summary>
    public static MemoryStream Disguise(Stream file, TiffDirectory tags)
    {
        byte[] bytes = InputFile.AllBytes(file);
        TiffEntry photometric = tags[TiffTag.Photometric]!;
        Span<byte> field = bytes.AsSpan((int)photometric.Position, TiffEntry.SizesOf(photometric.Type).Number);
        field.Clear();
        field[bytes[0] == 'M' ? ^1 : 0] = (byte)Rgb;
        return new MemoryStream(bytes);
    }

    public static Image ToRgb(Image stored, TiffDirectory tags, PhotoMetadata metadata)
    {
        long? kind = tags.Number(TiffTag.Photometric);
        bool isDeep = stored.Format == Enums.BandFormat.Ushort;
        Image three = stored.ExtractBand(0, n: 3),
            rgb = kind == YCbCr ? FromYCbCr(three) : FromLab(three, kind == CieLab, isDeep);
        if (kind != YCbCr)
        {
            metadata.IccProfile = null;
            metadata.Omissions.Add("its Lab colours become sRGB");
        }
        return stored.Bands > 3 ? rgb.Bandjoin(stored.ExtractBand(3, n: stored.Bands - 3)) : rgb;
    }

    /// <summary>ITU-R BT.601, over the full range.</summary>
    private static Image FromYCbCr(Image image)
    {
        using var matrix = Image.NewFromArray(new[,] { { 1, 0, 1.402 }, { 1, -0.344136, -0.714136 }, { 1, 1.772, 0 } });
        return (image.Linear([1], [0, -128, -128]).Recomb(matrix) + 0.5).Cast(Enums.BandFormat.Uchar);
    }

    /// <summary>Lab is relative to D50, as in Photoshop. Its a and b are either signed, or offset by half their range.</summary>
    private static Image FromLab(Image image, bool isSigned, bool isDeep)
    {
        (int half, double step) = isDeep ? (1 << 15, 1 / 256.0) : (1 << 7, 1);
        return (isSigned ? image ^ new[] { 0, half, half } : image)
            .Linear([100.0 / (2 * half - 1), step, step], [0, -128, -128])
            .Copy(interpretation: Enums.Interpretation.Lab)
            .IccExport(Enums.PCS.Lab, Enums.Intent.Relative, outputProfile: "srgb", depth: isDeep ? 16 : 8);
    }
}
