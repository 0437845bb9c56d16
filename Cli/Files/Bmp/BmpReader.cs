using System.Buffers.Binary;
using System.Numerics;

namespace PatchRestore.Cli;

/// <summary>Decodes BMP, which libvips lacks. Each pixel becomes a 32-bit word, from which masks take the channels.</summary>
internal static class BmpReader
{
    public const int FileHeader = 14,
        Uncompressed = 0,
        BitFields = 3;

    // The sizes of BITMAPCOREHEADER, BITMAPINFOHEADER, BITMAPV3INFOHEADER and BITMAPV5HEADER. Each later one extends the last.
    private const int CoreHeader = 12, InfoHeader = 40, AlphaHeader = 56, ProfileHeader = 124;
    private const int RunLength8 = 1, RunLength4 = 2, Jpeg = 4, Png = 5, AlphaBitFields = 6;
    private const string Truncated = "The BMP file is truncated.";

    public static Photo Read(byte[] file, Action<long, long> checkSize)
    {
        byte[] header = [.. file.Take(FileHeader + ProfileHeader), .. new byte[FileHeader + ProfileHeader]];
        int Int(int at) => BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(at));
        int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(at));
        (int start, int size) = (Int(10), Int(FileHeader));
        if (size is < CoreHeader or > ProfileHeader || start < FileHeader + size || start > file.Length)
            throw new RestoreException("The BMP file is truncated or damaged (its header cannot be read).");
        if (size < InfoHeader)
            header.AsSpan(FileHeader + size).Clear();
        (int width, int rows, int bits) = size == CoreHeader ? (Short(18), Short(20), Short(24)) : (Int(18), Int(22), Short(28));
        checkSize(width, Math.Abs((long)rows));
        (int height, int method, int stride) = (Math.Abs(rows), Int(30), (width * bits + 31) / 32 * 4);
        CheckMethod(method, bits);

        // Any file may have a palette or a gap before its pixels, and the palette may be shorter than it could be.
        int colours = bits > 8 ? 0 : Int(46) > 0 ? Math.Min(Int(46), 1 << bits) : 1 << bits;
        IEnumerable<byte[]> entries = file.Take((FileHeader + size)..start).Chunk(size == CoreHeader ? 3 : 4);
        uint[] palette = [.. entries.Take(colours).Select(entry => Word(entry))];
        ArraySegment<byte> pixels = new ArraySegment<byte>(file)[start..];
        if (method is RunLength8 or RunLength4)
            (pixels, bits, stride) = (ExpandRuns(pixels, width, height, bits), 8, width);
        if (pixels.Count < (long)stride * height)
            throw new RestoreException(Truncated);

        // A fourth byte that no mask declares is opacity for some programs. The others leave it zero.
        bool UsesFourthByte() => Enumerable.Range(0, width * height).Any(at => pixels[4 * at + 3] != 0);
        int alphaMask = size >= AlphaHeader || method == AlphaBitFields ? Int(66) : 0;
        int[] masks =
            method is BitFields or AlphaBitFields ? [Int(54), Int(58), Int(62), alphaMask]
            : bits == 16 ? [0x7C00, 0x3E0, 0x1F, 0]
            : [0xFF0000, 0xFF00, 0xFF, bits == 32 && UsesFourthByte() ? 0xFF << 24 : 0];
        bool isGrey = bits <= 8 && palette.All(colour => (colour & 0xFFFFFF) == (colour & 0xFF) * 0x010101),
            isDeep = masks.Any(mask => BitOperations.PopCount((uint)mask) > 8);
        var metadata = new PhotoMetadata { Resolution = (Int(38) / 1000.0, Int(42) / 1000.0) };
        if (size == ProfileHeader)
            ReadProfile(file, colourSpace: NativeBlock.NameOf((uint)Int(70)), FileHeader + (long)Int(126), Int(130), metadata);

        var photo = new Photo(width, height, isGrey ? 1 : 3, masks[3] != 0, isDeep, metadata);
        var line = new Raster(width, 1, photo.Channels, photo.HasAlpha);
        uint[] words = new uint[width];
        for (int y = 0; y < height; y++)
        {
            if (!Unpack(pixels.Slice(y * stride, stride), bits, palette, words))
                metadata.Damage = "some of its colours are not in its palette";
            for (int band = 0; band < photo.Bands; band++)
                Extract(words, (uint)masks[band], band < photo.Channels ? line.Plane(band) : line.Alpha);
            photo.Write(new Region(0, rows < 0 ? y : height - 1 - y, width, 1), line);
        }
        return photo;
    }

    private static void CheckMethod(int method, int bits)
    {
        string? obstacle = (method, bits) switch
        {
            (Uncompressed, 1 or 2 or 4 or 8 or 16 or 24 or 32) or (RunLength8, 8) or (RunLength4, 4) => null,
            (BitFields or AlphaBitFields, 16 or 24 or 32) => null,
            (Uncompressed, 64) => "has 64-bit pixels",
            (BitFields, 1) or (Jpeg, 24) => "has one of OS/2's compressions", // They share their numbers with Windows's.
            (Jpeg or Png, _) => "wraps a JPEG or PNG for a printer",
            _ => throw new RestoreException($"The BMP file is damaged (it claims {bits} bits and compression {method})."),
        };
        if (obstacle is not null)
            throw new RestoreException($"The BMP file {obstacle}, which cannot be read. Save it as PNG.");
    }

    /// <summary>False if an index lies beyond the palette. That pixel is black.</summary>
    private static bool Unpack(ReadOnlySpan<byte> row, int bits, uint[] palette, uint[] words)
    {
        bool isSound = true;
        for (int x = 0; x < words.Length; x++)
        {
            if (bits > 8)
                words[x] = Word(row.Slice(x * bits / 8, bits / 8));
            else if (IndexAt(row, x, bits) is var index && index < palette.Length)
                words[x] = palette[index];
            else
                (words[x], isSound) = (0, false);
        }
        return isSound;
    }

    private static void Extract(uint[] words, uint mask, Span<float> plane)
    {
        for (int x = 0; x < words.Length; x++)
            plane[x] = (float)(words[x] & mask) / Math.Max(mask, 1);
    }

    /// <summary>One byte for each pixel. A pixel that the runs skip has the palette's first colour.</summary>
    private static byte[] ExpandRuns(ReadOnlySpan<byte> runs, int width, int height, int bits)
    {
        const byte EndOfLine = 0, EndOfPicture = 1, Skip = 2;
        byte[] indices = new byte[width * height];
        for (int x = 0, y = 0, used; y < height && runs is not [0, EndOfPicture, ..]; runs = runs[used..])
        {
            // After a zero, a count of 3 or more announces that many single pixels, padded to 16 bits.
            used = runs is [0, Skip, ..] ? 4 : runs is [0, > Skip and var singles, ..] ? 2 + (singles * bits + 15) / 16 * 2 : 2;
            if (runs.Length < used)
                return y == height - 1 && x == width ? indices : throw new RestoreException(Truncated);
            (int repeats, int code) = (runs[0], runs[1]);
            if (repeats == 0 && code <= Skip)
                (x, y) = code == EndOfLine ? (0, y + 1) : (Math.Min(x + runs[2], width), y + runs[3]);
            for (int i = 0; i < repeats && x < width; i++)
                indices[y * width + x++] = IndexAt(runs[1..], i % (8 / bits), bits);
            for (int i = 0; repeats == 0 && code > Skip && i < code && x < width; i++)
                indices[y * width + x++] = IndexAt(runs[2..], i, bits);
        }
        return indices;
    }

    private static byte IndexAt(ReadOnlySpan<byte> packed, int x, int bits) =>
        (byte)(packed[x * bits / 8] >> 8 - bits - x * bits % 8 & (1 << bits) - 1);

    private static uint Word(ReadOnlySpan<byte> littleEndian)
    {
        uint word = 0;
        for (int at = 0; at < littleEndian.Length; at++)
            word |= (uint)littleEndian[at] << 8 * at;
        return word;
    }

    private static void ReadProfile(byte[] file, string colourSpace, long start, int length, PhotoMetadata metadata)
    {
        if (colourSpace == "LINK")
            metadata.Omissions.Add("its link to an ICC profile is left out");
        else if (colourSpace == "MBED" && (start < 0 || length <= 0 || start + length > file.Length))
            metadata.OmitDamaged("ICC profile");
        else if (colourSpace == "MBED")
            metadata.IccProfile = file.AsSpan((int)start, length).ToArray();
    }
}
