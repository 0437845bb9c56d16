using System.Text;
using System.Text.Json;
using PatchRestore.Cli;
using static PatchRestore.Tests.Pictures;
using static PatchRestore.Tests.Specimens;

namespace PatchRestore.Tests;

/// <summary>Where it matters that another program agrees, exiftool writes the metadata and reads it back.</summary>
[TestClass]
public class MetadataTests : CommandTest
{
    private static readonly string[] Extensions = ["jpg", "png", "tif", "webp"];

    /// <summary>The arguments go through a file, since not every system passes Unicode to a program.</summary>
    private string ExifTool(params string[] arguments)
    {
        File.WriteAllLines(At("arguments"), arguments);
        (int exitCode, string output, string errors) = Tool.Run("exiftool", At(""), "-@", "arguments");
        Assert.AreEqual(0, exitCode, errors);
        return output;
    }

    /// <summary>By file, and then by group and name.</summary>
    private Dictionary<string, Dictionary<string, string>> Tags(params string[] files) =>
        JsonDocument
            .Parse(ExifTool(["-json", "-G", "-n", .. files]))
            .RootElement.EnumerateArray()
            .Select(file => file.EnumerateObject().ToDictionary(tag => tag.Name, tag => tag.Value.ToString()))
            .ToDictionary(tags => tags["SourceFile"]);

    [TestMethod]
    public void EveryFormatCarriesToEveryOtherAndNoThumbnailSurvives()
    {
        Save("thumbnail.jpg", Coffee(12, 8));
        Array.ForEach(Extensions, extension => Save($"in/a.{extension}", Coffee(24, 16)));
        ExifTool(
            "-overwrite_original",
            "-ExifByteOrder=MM",
            "-IPTC:CodedCharacterSet=UTF8",
            "-IPTC:By-line=Zoë",
            "-IPTC:Caption-Abstract=The lake, seen from the old town",
            "-IPTC:ObjectPreviewData<=thumbnail.jpg",
            "-Photoshop:URL=https://example.org",
            "-Photoshop:PhotoshopThumbnail<=thumbnail.jpg",
            "-EXIF:Artist=Ann",
            "-EXIF:GPSLatitude=47.25",
            "-EXIF:Orientation#=6",
            "-EXIF:ThumbnailImage<=thumbnail.jpg",
            "-XMP:Title=東京",
            "-XMP:Orientation#=6",
            "-XMP:ThumbnailImage<=thumbnail.jpg",
            "-Comment=© Zürich",
            "-PNG:Copyright=© Zürich",
            "-PNG:Title=東京",
            "-PNG:Gamma=1",
            "in"
        );
        Directory.CreateDirectory(At("out"));
        (string From, string To)[] pairs = [.. Extensions.SelectMany(from => Extensions.Select(to => (from, to)))];
        var messages = pairs.ToDictionary(pair => pair, pair => Copy($"in/a.{pair.From}", $"out/{pair.From}.{pair.To}"));

        var files = Tags("in", "out");
        foreach ((string from, string to) in pairs)
        {
            Dictionary<string, string> before = files[$"in/a.{from}"],
                after = files[$"out/{from}.{to}"];
            void IsCarriedOrSaid(string tag, bool isHeld, string warning)
            {
                Assert.AreEqual(isHeld ? before[tag] : null, after.GetValueOrDefault(tag), $"{tag} from {from} to {to}");
                Assert.AreEqual(!isHeld, messages[(from, to)].Contains(warning, StringComparison.Ordinal), $"{from} to {to}");
            }
            static bool IsPicture(string tag) => tag.Contains("Thumbnail") || tag.Contains("Preview");

            foreach (string tag in new[] { "EXIF:Artist", "EXIF:GPSLatitude", "XMP:Title" })
                IsCarriedOrSaid(tag, true, "EXIF");
            foreach (string tag in from == "webp" ? [] : new[] { "IPTC:By-line", "IPTC:Caption-Abstract", "Photoshop:URL" })
                IsCarriedOrSaid(tag, to != "webp", "IPTC");
            foreach (string tag in from == "png" ? new[] { "PNG:Copyright", "PNG:Title", "PNG:Gamma" } : [])
                IsCarriedOrSaid(tag, to == "png", tag == "PNG:Gamma" ? "gamma" : "text");
            if (from is "jpg" or "png")
            {
                string comment = after.GetValueOrDefault("File:Comment") ?? after.GetValueOrDefault("PNG:Comment");
                Assert.AreEqual(to is "jpg" or "png" ? "© Zürich" : null, comment);
                Assert.AreEqual(comment is null, messages[(from, to)].Contains("comment", StringComparison.Ordinal));
            }
            Assert.AreEqual(("1", "1"), (after["XMP:Orientation"], after.GetValueOrDefault("EXIF:Orientation", "1")));
            Assert.IsNull(after.GetValueOrDefault("ExifTool:Warning"));
            Assert.IsTrue(before.Keys.Any(IsPicture));
            Assert.IsNull(after.Keys.FirstOrDefault(IsPicture), $"{from} to {to}");
            byte[] bytes = File.ReadAllBytes(At($"out/{from}.{to}"));
            Assert.AreEqual(-1, bytes.AsSpan().IndexOf(File.ReadAllBytes(At("thumbnail.jpg")).AsSpan(^40)));
        }
    }

    [TestMethod]
    public void MetadataLargerThanAJpegSegmentIsCarried()
    {
        string words = string.Join('-', Enumerable.Range(0, 30_000));
        byte[] path = [.. "8BIM\u0007"u8, 0xD0, 0, 0, .. BigEndian.Bytes(70_000u), .. new byte[70_000]];
        Save(
            "a.tif",
            Coffee(8, 8),
            describe: metadata =>
            {
                metadata.Xmp = Xmp("xmp:Rating='4'", $"<xmp:Label>{words}</xmp:Label>");
                metadata.Photoshop.Read(path);
            }
        );

        Assert.AreEqual("", Copy("a.tif", "b.jpg") + Copy("b.jpg", "c.png"));

        CollectionAssert.AreEqual(path, Open("c.png").Metadata.Photoshop.Write());
        foreach (Dictionary<string, string> tags in Tags("b.jpg", "c.png").Values)
            Assert.AreEqual(("4", words), (tags["XMP:Rating"], tags["XMP:Label"]));
    }

    [TestMethod]
    public void ExifDataKeepsItsBytesButLosesAPreviewInTheMakerNotes()
    {
        byte[] jpeg = Encode(Coffee(8, 8), "jpg");
        static byte[] Exif(byte[] notes)
        {
            var tags = new TiffDirectory();
            tags.Entries[(TiffTag)0x927C] = new TiffEntry(7, (uint)notes.Length + 5, [.. "Maker"u8, .. notes]);
            return [.. ExifBlock.Prefix, .. ExifBlock.Of(tags, (10, 10)).Bytes, .. "what the notes point to"u8];
        }
        File.WriteAllBytes(At("a.jpg"), jpeg.WithSegment(0xE1, Exif(jpeg)));
        Assert.AreEqual("", Copy("a.jpg", "a.jpg"));
        Expect.AtLeast(0, File.ReadAllBytes(At("a.jpg")).AsSpan().IndexOf(Exif(new byte[jpeg.Length])));
    }

    [TestMethod]
    public void XmpWrittenAsAttributesIsMadeUprightAndOtherwiseKeepsItsBytes()
    {
        SortedSet<string> omissions = [];
        byte[] turned = Xmp(
                "tiff:Orientation='8' tiff:ImageWidth='3' xmlns:g='http://ns.google.com/photos/1.0/image/' g:Data='/9j/'"
            ),
            plain = Xmp("tiff:Orientation='1'");
        string cleaned = Encoding.UTF8.GetString(XmpPacket.Clean(turned, 8, 2, 3, omissions));
        Assert.Contains("tiff:Orientation=\"1\" tiff:ImageWidth=\"2\"", cleaned);
        Assert.DoesNotContain("/9j/", cleaned);
        Assert.Contains("second picture", omissions.Single());
        CollectionAssert.AreEqual(plain, XmpPacket.Clean(plain, 1, 2, 3, omissions));
    }

    [TestMethod]
    public void PngChunksKeepTheirBytes()
    {
        (string Name, byte[] Data)[] chunks =
        [
            ("tEXt", Encoding.Latin1.GetBytes("Copyright\0© Zürich")),
            ("cHRM", [.. Enumerable.Range(1, 8).SelectMany(value => BigEndian.Bytes(5000u * (uint)value))]),
            ("cICP", [12, 13, 0, 1]),
            ("sRGB", [1]),
            ("bKGD", [0, 1, 0, 2, 0, 3]),
            ("prVt", [1, 2, 3]),
        ];
        File.WriteAllBytes(At("a.png"), chunks.Aggregate(Encode(Coffee(8, 8), "png"), (png, c) => png.WithChunk(c.Name, c.Data)));
        Assert.AreEqual("", Copy("a.png", "a.png"));
        foreach ((string name, byte[] data) in chunks)
            Expect.AtLeast(0, File.ReadAllBytes(At("a.png")).AsSpan().IndexOf([.. Encoding.ASCII.GetBytes(name), .. data]), name);

        File.WriteAllBytes(At("usual.png"), Encode(Coffee(8, 8), "png").WithChunk("gAMA", BigEndian.Bytes(45455u)));
        Assert.AreEqual("", Copy("usual.png", "usual.jpg"));
    }

    [TestMethod]
    public void AResolutionWithoutAUnitDoesNotBecomeOneDotPerInch()
    {
        Save("a.tif", Coffee(8, 8));
        using (FileStream file = File.Open(At("a.tif"), FileMode.Open))
        {
            TiffDirectory tags = new TiffReader(file).First();
            tags.Entries[TiffTag.XResolution] = tags.Entries[TiffTag.YResolution] = new(5, 1, [1, 0, 0, 0, 1, 0, 0, 0]);
            tags.Entries[TiffTag.ResolutionUnit] = TiffEntry.Shorts(1);
            tags.WriteAsFirst(file);
        }
        Assert.AreEqual(PhotoMetadata.UnstatedResolution, Open("a.tif").Metadata.Resolution);
    }

    [TestMethod]
    public void AGifsProfileAndXmpAreCarried()
    {
        using NetVips.Image plain = NetVips.Image.NewFromBuffer(Encode(Coffee(8, 8), "png"));
        byte[] gif = plain.GifsaveBuffer(),
            profile = (byte[])plain.IccTransform("p3", inputProfile: "srgb").Get(PhotoMetadata.Profile),
            xmp = Xmp("xmp:Rating='5'"),
            parts = [.. profile.Chunk(255).SelectMany(part => part.Prepend((byte)part.Length))],
            ramp = [1, .. Enumerable.Range(0, 256).Reverse().Select(value => (byte)value)];
        byte[] extensions = [0x21, 0xFF, 11, .. "ICCRGBG1012"u8, .. parts, 0, 0x21, 0xFF, 11, .. "XMP DataXMP"u8, .. xmp];
        File.WriteAllBytes(At("a.gif"), [.. gif[..^1], .. extensions, .. ramp, 0, gif[^1]]);
        Assert.AreEqual("", Copy("a.gif", "a.png"));
        CollectionAssert.AreEqual(profile, Open("a.png").Metadata.IccProfile);
        CollectionAssert.AreEqual(xmp, Open("a.png").Metadata.Xmp);
    }

    [TestMethod]
    public void ARawProfileEndsAtItsStatedLength()
    {
        byte[] png = Encode(Coffee(8, 8), "png"),
            xmp = Xmp("xmp:Rating='5'"),
            text = PngText.RawProfile("xmp", xmp);
        File.WriteAllBytes(At("littered.png"), png.WithChunk("tEXt", [.. text, .. "4f0/}"u8]));
        File.WriteAllBytes(At("short.png"), png.WithChunk("tEXt", text.AsSpan(..^5)));
        Assert.AreEqual("", Copy("littered.png", "a.jpg"));
        CollectionAssert.AreEqual(xmp, Open("a.jpg").Metadata.Xmp);
        Assert.Contains("XMP data is damaged", Copy("short.png", "a.jpg"));
    }

    [TestMethod]
    [DataRow("jpg", 300, 72)]
    [DataRow("jpg", 72, 300)]
    [DataRow("png", 300, 72)]
    public void OfTwoResolutionsEachKeepsItsOwnAndATiffGetsTheFiner(string extension, int header, int exif)
    {
        Save($"a.{extension}", Coffee(8, 8), describe: metadata =>
        {
            metadata.ReadResolution(PhotoFormat.OfName($"a.{extension}"), (header / 25.4, header / 25.4), isMetric: false);
            metadata.Exif = ExifBlock.Of(new TiffDirectory(), (exif / 25.4, exif / 25.4));
        });
        Copy($"a.{extension}", $"b.{extension}");
        Copy($"a.{extension}", "b.tif");
        PhotoMetadata same = Open($"b.{extension}").Metadata;
        Assert.AreEqual(header, same.Resolution.X * 25.4, 0.1);
        Assert.AreEqual(exif, same.Exif.Tags.Resolution.Value.X * 25.4, 0.1);
        Assert.AreEqual(300, Open("b.tif").Metadata.Resolution.X * 25.4, 0.1);
    }

    [TestMethod]
    public void ATiffGetsNoTagsThatOnlyAJpegMayHave()
    {
        Save("a.jpg", Coffee(8, 8));
        string[] jpegOnly = ["ComponentsConfiguration", "CompressedBitsPerPixel", "ExifImageWidth", "InteropIndex"];
        ExifTool("-EXIF:ISO=200", "-CompressedBitsPerPixel=3", "-ExifImageWidth=8", "-InteropIndex#=R98", "a.jpg");
        Assert.AreEqual("", Copy("a.jpg", "b.tif") + Copy("a.jpg", "b.jpg"));
        var files = Tags("b.tif", "b.jpg");
        foreach (string tag in jpegOnly.Select(name => $"EXIF:{name}"))
            Assert.AreEqual((true, false), (files["b.jpg"].ContainsKey(tag), files["b.tif"].ContainsKey(tag)), tag);
        Assert.AreEqual("200", files["b.tif"]["EXIF:ISO"]);
    }

    [TestMethod]
    public void TheProfileInABmpIsRead()
    {
        // The longer header is 16 bytes more: an intent, and the profile's offset and length.
        byte[] bmp = Encode(Coffee(8, 8), "bmp"),
            profile = [1, 2, 3, 4];
        int[] more = [4, bmp.Length + 2, profile.Length, 0];
        byte[] tagged =
        [
            .. bmp[..70],
            .. "DEBM"u8,
            .. bmp[74..122],
            .. more.SelectMany(BitConverter.GetBytes),
            .. bmp[122..],
            .. profile,
        ];
        (tagged[10], tagged[14]) = (138, 124);
        File.WriteAllBytes(At("a.bmp"), tagged);
        CollectionAssert.AreEqual(profile, Open("a.bmp").Metadata.IccProfile);
        IsRefused("ICC profile", "denoise ./a.bmp -o ./a.bmp");
    }
}
