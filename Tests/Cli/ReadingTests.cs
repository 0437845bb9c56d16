using System.Text;
using NetVips;
using PatchRestore.Cli;
using static PatchRestore.Tests.Pictures;
using static PatchRestore.Tests.Specimens;

namespace PatchRestore.Tests;

/// <summary>A file is read as it is meant, or refused by name. A loss is said, and keeps it from being overwritten.</summary>
[TestClass]
public class ReadingTests : CommandTest
{
    private static readonly byte[] Orange = [204, 102, 51];

    private void Holds(string name, double tolerance, params float[] colour) =>
        Expect.AtMost(tolerance, Load(name).LargestDifference(Flat(8, 8, Array.ConvertAll(colour, level => level / 255))));

    private void WarnsAndIsKept(string loss, string name, byte[] bytes)
    {
        File.WriteAllBytes(At(name), bytes);
        IsRefused(loss, $"denoise ./{name} -o ./{name}");
        Assert.Contains(loss, Copy(name, "out" + Path.GetExtension(name)));
    }

    [TestMethod]
    public void WhatCannotBeCarriedIsSaid()
    {
        byte[] png = Encode(Coffee(8, 8), "png"),
            jpeg = Encode(Coffee(8, 8), "jpg"),
            gainMap = Encode(Flat(4, 4, 1), "jpg", map => map.Xmp = Xmp("xmlns:hdrgm='http://ns.adobe.com/hdr-gain-map/1.0/'"));
        WarnsAndIsKept("animation of 3 frames", "a.png", png.WithChunk("acTL", [0, 0, 0, 3, 0, 0, 0, 0]));
        WarnsAndIsKept("prIV chunk", "a.png", png.WithChunk("prIV", [1]));
        WarnsAndIsKept("300 bytes of other data", "a.png", [.. png, .. Enumerable.Repeat((byte)'x', 300)]);
        WarnsAndIsKept("300 bytes of other data", "a.jpg", [.. jpeg, .. Enumerable.Repeat((byte)'x', 300)]);
        WarnsAndIsKept("Photoshop layers", "a.tif", Tiff(Orange, 3, [[37724, 1, 2, 3]]));
        WarnsAndIsKept("gain map", "a.jpg", [.. jpeg, .. gainMap]);
        WarnsAndIsKept("video", "a.jpg", [.. jpeg, .. "\0\0\0\u0018ftypmp42"u8]);
        WarnsAndIsKept("Content Credentials", "a.jpg", jpeg.WithSegment(0xEB, "JP\0\0jumb"u8));
        WarnsAndIsKept("another picture", "a.jpg", jpeg.WithSegment(0xE4, jpeg));
        WarnsAndIsKept("EXIF data is damaged", "a.jpg", jpeg.WithSegment(0xE1, "Exif\0\0nonsense"u8));
    }

    [TestMethod]
    [DataRow("jpg")]
    [DataRow("png")]
    [DataRow("webp")]
    public void AFewStrayBytesAtTheEndAreCarried(string extension)
    {
        byte[] stray = [0x1A, 7, 0];
        File.WriteAllBytes(At($"a.{extension}"), [.. Encode(Coffee(8, 8), extension), .. stray]);
        Assert.AreEqual("", Copy($"a.{extension}", $"a.{extension}") + Copy($"a.{extension}", "a.tif"));
        CollectionAssert.AreEqual(stray, File.ReadAllBytes(At($"a.{extension}"))[^3..]);
        CollectionAssert.AreEqual(stray, Open($"a.{extension}").Metadata.StrayBytes.Data);
    }

    [TestMethod]
    public void ATiffMayHoldAsMuchAsItsLengthAllows()
    {
        const int OverLibvipsCap = 56 << 20;
        using (var file = new MemoryStream())
        {
            file.Write(Encode(Flat(8, 8, 0.8f, 0.4f, 0.2f), "tif"));
            TiffDirectory tags = new TiffReader(file).First();
            tags.Entries[TiffTag.PhotoshopLayers] = new TiffEntry(7, OverLibvipsCap, new byte[OverLibvipsCap]);
            tags.WriteAsFirst(file);
            File.WriteAllBytes(At("layers.tif"), file.ToArray());
        }
        Holds("layers.tif", 0.01, 204, 102, 51);

        // PackBits cannot shorten a ramp.
        using (Image ramp = (Image.Xyz(8192, OverLibvipsCap / 8192)[0] & 255).Cast(Enums.BandFormat.Uchar))
            ramp.Tiffsave(At("strip.tif"), compression: Enums.ForeignTiffCompression.Packbits, tileHeight: ramp.Height);
        Assert.AreEqual(44, Open("strip.tif").Row(7000)[300]);

        Refuses("60000x60000 is over the limit", Tiff(Orange, 3, [[256, 60_000], [257, 60_000]]));
    }

    [TestMethod]
    public void AnAvifsTilesAreNoFrames()
    {
        static int Tiles(string flags)
        {
            string boxes = $"infe\u0002{flags}\0Ainfe\u0002{flags}\0Bdimg\0\u0001\0\u0002\0A\0Bmdat";
            return AvifFile.ReadMetadata(new MemoryStream(Encoding.Latin1.GetBytes(boxes)), new PhotoMetadata());
        }

        // libvips does not count those that are flagged as hidden.
        Assert.AreEqual((2, 0), (Tiles("\0\0\0"), Tiles("\0\0\u0001")));
    }

    [TestMethod]
    public void ACamerasListedPreviewIsDroppedQuietly()
    {
        byte[] jpeg = Encode(Coffee(8, 8), "jpg");
        byte[] Listing(int kind)
        {
            // Offsets count from the start of the list, which is 10 bytes into the file and 58 bytes long.
            int[] entries = [0x30000, 0, 0, 0, kind, jpeg.Length, jpeg.Length + 56, 0];
            var list = new TiffDirectory();
            list.Entries[TiffTag.PictureList] = new TiffEntry(7, 32, [.. entries.SelectMany(BitConverter.GetBytes)]);
            using var bytes = new MemoryStream();
            list.WriteAsFirst(bytes);
            return [.. jpeg.WithSegment(0xE2, [.. "MPF\0"u8, .. bytes.ToArray()]), .. jpeg];
        }
        WarnsAndIsKept("further picture", "stereo.jpg", Listing(0x20002));
        File.WriteAllBytes(At("a.jpg"), Listing(0x10002));
        Assert.AreEqual("", Copy("a.jpg", "a.jpg"));
        Assert.AreEqual(1, File.ReadAllBytes(At("a.jpg")).AsSpan().Count(JpegSegments.Signature));
    }

    [TestMethod]
    public void AGarbledJpegIsMendedWithAWarningButNoMask()
    {
        byte[] whole = Encode(Coffee(200, 200).Noisy(10), "jpg");
        int middle = whole.Length / 3;
        WarnsAndIsKept("is damaged", "cut.jpg", [.. whole[..middle], .. whole[(middle + 8192)..]]);
        WarnsAndIsKept("is damaged", "zeroed.jpg", [.. whole[..middle], .. new byte[4096], .. whole[(middle + 4096)..]]);
        WarnsAndIsKept("is damaged", "doubled.jpg", [.. whole[..(middle + 4096)], .. whole[middle..]]);
        WarnsAndIsKept("is damaged", "short.jpg", [.. whole[..^300], .. whole[^2..]]);
        WarnsAndIsKept("is damaged", "both.jpg", [.. whole[..20], 0, 0, .. whole[20..middle], .. whole[(middle + 8192)..]]);
        IsRefused("cut.jpg: The file is damaged", "inpaint ./out.jpg --mask ./cut.jpg -o ./other.png");

        File.WriteAllBytes(At("padded.jpg"), [.. whole[..^2], .. new byte[500], .. whole[^2..], .. new byte[500]]);
        File.WriteAllBytes(At("stray.jpg"), [.. whole[..20], 0, 0, .. whole[20..]]);
        Assert.AreEqual("", Copy("padded.jpg", "padded.jpg") + Copy("stray.jpg", "stray.jpg"));
    }

    [TestMethod]
    [DataRow(new[] { 0 }, false)]
    [DataRow(new[] { 0, 2 }, true)]
    [DataRow(new int[0], false)]
    public void InfraredIsNoTransparencyAndIsCarried(int[] extraSamples, bool hasAlpha)
    {
        byte[] pixel = [.. Orange, 17, .. hasAlpha ? new byte[] { 255 } : []];
        File.WriteAllBytes(At("scan.tif"), Tiff(pixel, pixel.Length, extraSamples is [] ? [] : [[338, .. extraSamples]]));

        Assert.AreEqual("", Copy("scan.tif", "scan.tif"));
        Photo scan = Open("scan.tif");
        Assert.AreEqual((hasAlpha, false), (scan.HasAlpha, scan.HasTransparency()));
        Assert.AreEqual(17, scan.Infrared.Row(7)[7]);
        Assert.Contains("infrared", Copy("scan.tif", "out.jpg"));
        Holds("out.jpg", 1.5, 204, 102, 51);
    }

    [TestMethod]
    public void UnusualSamplesBecomeTheColoursTheyMean()
    {
        static byte[] Floats(params float[] values) => [.. values.SelectMany(BitConverter.GetBytes)];
        WarnsAndIsKept("floating-point", "a.tif", Tiff(Floats(0.8f, 0.4f, 0.2f), 3, [[339, 3, 3, 3]]));
        Holds("out.tif", 0.01, 204, 102, 51);
        WarnsAndIsKept("0 to 1 are clipped", "a.tif", Tiff(Floats(3, 0.4f, float.NaN), 3, [[339, 3, 3, 3]]));
        Holds("out.tif", 0.01, 255, 102, 0);
        WarnsAndIsKept("floating-point", "a.tif", Tiff(Floats(204, 102, 51), 3, [[339, 3, 3, 3]]));
        Holds("out.tif", 0.01, 204, 102, 51);

        // Under D50, the sRGB colour (51, 102, 204) is L 44.1, a 11.0, b -59.1.
        WarnsAndIsKept("Lab", "a.tif", Tiff([113, 11, 256 - 59], 3, [[262, 8]]));
        Holds("out.tif", 2, 51, 102, 204);
        WarnsAndIsKept("Lab", "a.tif", Tiff([230, 112, 0, 128 + 11, 230, 128 - 60], 3, [[262, 9]]));
        Holds("out.tif", 2, 51, 102, 204);

        File.WriteAllBytes(At("ycbcr.tif"), Tiff([127, 85, 183], 3, [[262, 6], [530, 1, 1]]));
        Holds("ycbcr.tif", 1.01, 204, 102, 51);
    }

    [TestMethod]
    public void APreviewIsNeverTheResult()
    {
        File.WriteAllBytes(At("a.tif"), Tiff(Orange, 3, [], previewTags: []));
        Assert.AreEqual("", Copy("a.tif", "out.png"));
        Holds("out.png", 0.01, 204, 102, 51);
        Refuses("camera RAW", Tiff(Orange, 3, [], previewTags: [[50706, 0x0401, 0]]));
        Refuses("camera RAW", Tiff([0, 9], 1, [[262, 32803]], previewTags: []));
    }

    [TestMethod]
    public void WhatCannotBeReadIsNamedWithARemedy()
    {
        Refuses("12-bit samples, which cannot be read. Save it as", Tiff([1, 2], 1, [[258, 12], [262, 1]]));
        Refuses("compressed with ZSTD", Tiff(Orange, 3, [[259, 50000]]));
        Refuses("old-style JPEG, which cannot be read", Tiff(Orange, 3, [[259, 6], [262, 6]]));
        Refuses("tiles in separate planes", Tiff(Orange, 3, [[284, 2], [322, 16], [323, 16], [324, 8, 8, 8], [325, 9, 9, 9]]));
        Refuses("of a kind that cannot be read", Tiff([1, 2], 1, [[258, 16], [262, 1], [339, 5]]));
        byte[] jpeg = Encode(Coffee(8, 8), "jpg");
        jpeg[jpeg.AsSpan().IndexOf([(byte)0xFF, JpegSegments.BaselineFrame]) + 4] = 12;
        Refuses("JPEG file has 12-bit samples", jpeg);
        Refuses("HEIC, which cannot be read. Export", Encoding.Latin1.GetBytes("\0\0\0\u0018ftypheic\0\0\0\0mif1heic"));
        Refuses("RAW, which cannot be read. Develop", Encoding.Latin1.GetBytes("\0\0\0\u0018ftypcrx \0\0\0\u0001crx isom"));
        Refuses("camera RAW", Encoding.Latin1.GetBytes("II*\0\u0010\0\0\0CR\u0002\0"));
        Refuses("camera RAW", [.. "FUJIFILMCCD-RAW 0201"u8]);
        Refuses("Photoshop file", [.. "8BPS\0\u0001"u8]);

        Directory.CreateDirectory(At("card"));
        File.WriteAllText(At("card/a.NEF"), "");
        IsRefused("RAW and HEIC files (1 here)", "denoise ./card -o ./out");
        Save("card/a.jpg", Coffee(8, 8));
        Assert.Contains("RAW and HEIC files (1 here)", Succeeds("denoise ./card --strength 0 -o ./out"));
    }

    [TestMethod]
    public void AvifAndGifAreReadAndBecomePngInABatch()
    {
        Save("plain.png", Coffee(24, 16));
        Directory.CreateDirectory(At("in"));
        using (Image plain = Image.NewFromFile(At("plain.png")))
        {
            plain.Gifsave(At("in/a.gif"));
            plain
                .Mutate(image => image.Set(GValue.GIntType, "orientation", 6))
                .Heifsave(At("in/b.avif"), q: 95, bitdepth: 10, effort: 0, compression: Enums.ForeignHeifCompression.Av1);
        }

        Assert.AreEqual("", Succeeds("denoise ./in --strength 0 -o ./out"));

        Raster stored = Load("plain.png");
        Expect.AtLeast(35, Load("out/a.png").Psnr(stored));
        Expect.AtLeast(35, Load("out/b.png").Psnr(Draw(16, 24, 3, (x, y, channel) => stored.At(y, 15 - x, channel))));
    }

    private void Refuses(string cause, byte[] bytes)
    {
        File.WriteAllBytes(At("photo"), bytes);
        IsRefused(cause, "denoise ./photo -o ./out.png");
    }
}
