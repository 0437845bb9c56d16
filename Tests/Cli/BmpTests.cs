using PatchRestore.Cli;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>Each kind of BMP, as a picture of 3x2 pixels: red, green and blue above white, black and red.</summary>
[TestClass]
public class BmpTests
{
    private const int RunLength8 = 1, RunLength4 = 2, BitFields = 3;

    private static readonly int[] Palette = [0, 0xFF0000, 0xFF00, 0xFF, 0xFFFFFF];
    private static readonly int[][] Rows = [[1, 2, 3], [4, 0, 1]];
    private static readonly Raster Expected = Draw(3, 2, 3, (x, y, channel) => Palette[Rows[y][x]] >> 16 - 8 * channel & 1);

    private const string Bgr = "FFFFFF 000000 0000FF 000000  0000FF 00FF00 FF0000 000000";

    /// <summary>A run, a skip, a run and the end of a line; then single pixels with their padding, and the end.</summary>
    internal static byte[] WithRuns => Bmp(8, "0104 00020100 0101 0000  0003 01020300 0001", RunLength8, Palette);

    private static byte[] Bytes(params int[] words) => [.. words.SelectMany(BitConverter.GetBytes)];

    private static byte[] Hex(string digits) => Convert.FromHexString(digits.Replace(" ", ""));

    /// <summary>The masks or the palette follow the first 40 bytes of the header, or a shorter one.</summary>
    private static byte[] Bmp(int bits, string pixels, int method = 0, int[] table = null, int rows = 2, int size = 40)
    {
        byte[] rest = Bytes(table ?? []),
            header = size == 12
                ? Bytes(12, 3 | rows << 16, 1 | bits << 16)
                : Bytes(size, 3, rows, 1 | bits << 16, method, 0, 0, 0, 0, 0);
        rest = size == 12 ? [.. rest.Where((_, at) => at % 4 < 3)] : [.. rest, .. new byte[Math.Max(0, size - 40)]];
        header = [.. header.Take(size), .. rest];
        return [.. "BM"u8, .. Bytes(0, 0, 14 + header.Length), .. header, .. Hex(pixels)];
    }

    private static Photo Read(byte[] file) => PhotoReader.Read(new MemoryStream(file), Limits.CheckImage);

    private static void IsThePicture(byte[] file) => Expect.Same(Expected, Read(file).Read(new Region(0, 0, 3, 2)));

    [TestMethod]
    public void ThePixelsStartWhereTheHeaderSays()
    {
        IsThePicture(Bmp(24, Bgr));
        IsThePicture(Bmp(24, Bgr, table: Palette));
        IsThePicture(Bmp(24, Bgr, size: 124));
        IsThePicture(Bmp(24, Bgr, size: 12));
    }

    [TestMethod]
    public void RowsMayRunDownwards() => IsThePicture(Bmp(8, "01020300 04000100", table: Palette, rows: -2));

    [TestMethod]
    [DataRow(12)]
    [DataRow(16)]
    [DataRow(40)]
    public void PalettesMayBeShort(int header)
    {
        IsThePicture(Bmp(8, "04000100 01020300", table: Palette, size: header));
        IsThePicture(Bmp(4, "40100000 12300000", table: Palette, size: header));
        Photo twoTone = Read(Bmp(1, "A0000000 40000000", table: [0x101010, 0xF0F0F0], size: header));
        CollectionAssert.AreEqual(Hex("10F010 F010F0"), (byte[])[.. twoTone.Row(0), .. twoTone.Row(1)]);
    }

    [TestMethod]
    public void MasksTakeTheChannels()
    {
        IsThePicture(Bmp(16, "FF7F 0000 007C 0000  007C E003 1F00 0000"));
        IsThePicture(Bmp(16, "FFFF 0000 00F8 0000  00F8 E007 1F00 0000", BitFields, [0xF800, 0x7E0, 0x1F]));
        IsThePicture(Bmp(32, "FFFFFF00 00000000 0000FF00  0000FF00 00FF0000 FF000000"));

        int[] masks = [0x3FF, 0x3FF << 10, 0x3FF << 20];
        byte[] tenBits = Bmp(32, "FFFFFF3F 00000000 FF030000  FF030000 00FC0F00 0000F03F", BitFields, masks);
        IsThePicture(tenBits);
        Assert.IsTrue(Read(tenBits).IsDeep);

        Photo clear = Read(Bmp(16, "0000 0000 0000 0000  2143 0000 0000 0000", BitFields, [0xF, 0xF0, 0xF00, 0xF000], size: 56));
        CollectionAssert.AreEqual(Hex("11223344"), clear.Row(0)[..4].ToArray());
    }

    [TestMethod]
    public void RunsAreExpanded()
    {
        IsThePicture(WithRuns);
        IsThePicture(Bmp(4, "0240 0110 0000  0003 1230 0001", RunLength4, Palette));
        IsThePicture(Bmp(8, "0003 04000100 0000  0101 0102 0903", RunLength8, Palette));
    }

    [TestMethod]
    public void DamageIsToldFromWhatIsNotSupported()
    {
        Expect.Refusal("truncated", () => Read(Bmp(8, "0104 0000 0003 01", RunLength8, Palette)));
        Expect.Refusal("damaged (some of its colours", () => Read(Bmp(8, "04000100 01020900", table: Palette)));
        Expect.Refusal("damaged (it claims 7 bits", () => Read(Bmp(7, Bgr)));
        Expect.Refusal("has 64-bit pixels, which cannot be read", () => Read(Bmp(64, Bgr)));
        Expect.Refusal("wraps a JPEG or PNG", () => Read(Bmp(0, Bgr, method: 5)));
    }
}
