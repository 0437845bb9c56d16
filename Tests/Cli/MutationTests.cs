using System.Numerics;
using System.Text;
using PatchRestore.Cli;
using static PatchRestore.Tests.Pictures;
using static PatchRestore.Tests.Specimens;

namespace PatchRestore.Tests;

/// <summary>
/// Every mutant of a valid file gives a result or a refusal, in bounded memory. The timeouts only catch an endless loop.
/// </summary>
[TestClass]
public class MutationTests
{
    private const int Patience = 120_000;

    private static readonly byte[] Packet = Xmp("tiff:Orientation='6'", "<xmp:Thumbnails>x</xmp:Thumbnails>"),
        Resources = [.. "8BIM\u0004\u0004\0\0\0\0\0\a\u001C\u0002P\0\u0002Jo\08BIM\u0004\v\u0001a\0\0\0\u0002hi"u8];

    private static void Survives(byte[] valid, int mutants, Action<byte[]> parse)
    {
        parse(valid);
        for (int seed = 0; seed < mutants; seed++)
        {
            byte[] mutant = Mutate(valid, new Random(seed));
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                parse(mutant);
            }
            catch (Exception fault)
            {
                Assert.IsInstanceOfType<RestoreException>(fault, $"Mutant {seed}: {fault}");
            }
            Expect.AtMost(16e6, GC.GetAllocatedBytesForCurrentThread() - before, $"Mutant {seed}:");
        }
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        byte[][] extremes =
        [
            [0],
            [0xFF],
            [0, 0, 0, 0],
            [0xFF, 0xFF, 0xFF, 0xFF],
            [0x7F, 0xFF, 0xFF, 0xFF],
            [0xFF, 0xFF, 0xFF, 0x7F],
        ];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            int at = random.Next(bytes.Length),
                end = Math.Min(at + random.Next(1, 24), bytes.Length);
            byte[] Overwritten(params byte[] part) => [.. bytes[..at], .. part, .. bytes.Skip(at + part.Length)];
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                < 6 => Overwritten(extremes[random.Next(extremes.Length)]),
                < 8 => Overwritten((byte)random.Next(20)),
                < 10 => Overwritten((byte)(bytes[at] ^ 1 << random.Next(8))),
                _ => Overwritten(bytes[random.Next(bytes.Length)]),
            };
        }
        return bytes;
    }

    private static byte[] Exif()
    {
        var below = new TiffDirectory();
        below.Entries[TiffTag.ExifWidth] = TiffEntry.Shorts(8);
        var tags = new TiffDirectory();
        tags.Entries[TiffTag.Orientation] = TiffEntry.Shorts(6);
        tags.Entries[TiffTag.Exif] = new TiffEntry(TiffEntry.Long, 1, []) { Directory = below };

        // The first directory ends the block, so its last four bytes can point to a thumbnail's.
        byte[] block = ExifBlock.Of(tags, (10, 12)).Bytes;
        int[] thumbnail = [513 | 4 << 16, 1, block.Length + 30, 514 | 4 << 16, 1, 4, 0, -1];
        return [.. block[..^4], .. BitConverter.GetBytes(block.Length), 2, 0, .. thumbnail.SelectMany(BitConverter.GetBytes)];
    }

    private static byte[] Described(string extension) =>
        Encode(
            Coffee(8, 8),
            extension,
            metadata =>
            {
                metadata.ReadExif(Exif());
                metadata.Xmp = Packet;
                metadata.Photoshop.Read(Resources);
                metadata.Blocks.Add(new NativeBlock(PhotoFormat.Jpeg, JpegSegments.Comment, [.. "Hi"u8], "") { Comment = "Hi" });
            }
        );

    /// <summary>Whatever was read must also be writable.</summary>
    private static void WriteEverywhere(PhotoMetadata metadata)
    {
        metadata.Describe(6, 8, 8);
        JpegMetadata.Write([0xFF, 0xD8, 0xFF, 0xD9], metadata, null, Stream.Null);
        PngMetadata.Write(metadata, new MemoryStream(new byte[1 << 14]), () => { });
        metadata.Photoshop.WriteForTiff();
        metadata.Exif?.Tags.WriteAsFirst(new MemoryStream());
    }

    [TestMethod]
    [Timeout(Patience)]
    public void KernelText()
    {
        const string Text = "sep=;\r\n# shake\r\n[\"0,5\";1,5;0] % first\r\n2;1e-1;3;;\r\n";
        foreach (byte[] valid in new[] { Encoding.UTF8.GetBytes(Text), Encoding.Unicode.GetBytes("1, 2.5\n3, 4\n") })
            Survives(
                valid,
                2000,
                bytes => Assert.AreEqual(1, BlurKernel.FromText(new MemoryStream(bytes)).Values.ToArray().Sum(), 1e-3)
            );
    }

    [TestMethod]
    [DataRow("1\n", "511 rows")]
    [DataRow("\n", "100000 lines")]
    [DataRow("1,", "511 values")]
    public void AHugeKernelTextIsRefusedWithoutBeingTakenApart(string unit, string cause)
    {
        byte[] text = Encoding.ASCII.GetBytes(new StringBuilder().Insert(0, unit, 2_000_000).ToString());
        long before = GC.GetAllocatedBytesForCurrentThread();
        Expect.Refusal(cause, () => BlurKernel.FromText(new MemoryStream(text)));
        Expect.AtMost(6 * text.Length, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    [Timeout(Patience)]
    public void Dictionary()
    {
        byte[] valid = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Released", "dictionary-format-1.prdict"));
        Survives(valid[..24], 1000, header => PatchDictionary.Load(new MemoryStream([.. header, .. valid[24..]])));

        // With a fresh checksum, a mutant reaches the checks of the atoms.
        Survives(
            valid[..^4],
            1000,
            body =>
                PatchDictionary.Load(
                    new MemoryStream([.. body, .. BitConverter.GetBytes(~body.Aggregate(~0u, BitOperations.Crc32C))])
                )
        );
    }

    [TestMethod]
    [Timeout(Patience)]
    [DataRow("bmp", 3000)]
    [DataRow("tif", 300)]
    [DataRow("jpg", 150)]
    [DataRow("png", 150)]
    [DataRow("webp", 150)]
    public void WholeFiles(string extension, int mutants) =>
        Survives(
            extension == "bmp" ? Encode(Coffee(4, 4), extension) : Described(extension),
            mutants,
            bytes =>
            {
                Photo photo = PhotoReader.ReadEvenIfDamaged(new MemoryStream(bytes), Limits.CheckKernel);
                PhotoWriter.Write(photo, PhotoFormat.OfName("a." + extension), null, new MemoryStream());
            }
        );

    [TestMethod]
    [Timeout(Patience)]
    public void BmpRuns() => Survives(BmpTests.WithRuns, 3000, bytes => BmpReader.Read(bytes, Limits.CheckKernel));

    [TestMethod]
    [Timeout(Patience)]
    public void TiffDirectories()
    {
        foreach (
            byte[] valid in new[]
            {
                Described("tif"),
                Tiff(
                    [1, 2, 3, 4],
                    4,
                    [
                        [262, 8],
                        [338, 0],
                    ],
                    previewTags: []
                ),
            }
        )
            Reads(valid, (bytes, metadata) => TiffPicture.Find(new MemoryStream(bytes), metadata));
    }

    [TestMethod]
    [Timeout(Patience)]
    public void Containers()
    {
        Reads(Described("jpg"), JpegMetadata.Read);
        Reads(Described("webp"), WebPFile.ReadMetadata);
        Reads(
            [.. "\0\0\0\u0010ftypavif\0\0\0\0colrnclx\0\u0001\0\rmdat"u8],
            (bytes, metadata) => AvifFile.ReadMetadata(new MemoryStream(bytes), metadata)
        );

        byte[] gifProfile = [(byte)'!', 0xFF, .. "\vICCRGBG1012\u0002ab\u0001c\0"u8];
        Reads(gifProfile, (bytes, metadata) => GifFile.ReadMetadata(bytes, metadata));

        // The chunks are mutated before their checksums are made, or none would be looked into.
        byte[] png = Encode(Coffee(8, 8), "png");
        (string, byte[])[] chunks =
        [
            ("tEXt", PngText.RawProfile("iptc", Resources)),
            ("iTXt", PngText.International("Comment", "Hi"u8)),
            ("zTXt", [.. "Comment\0\0"u8, 0x78, 0x9C, 0xF3, 0xC8, 0x04, 0x00, 0x00, 0xFB, 0x00, 0xB2]),
            ("gAMA", [0, 1, 0, 0]),
        ];
        foreach ((string name, byte[] data) in chunks)
            Reads(data, (bytes, metadata) => PngMetadata.Read(new MemoryStream(png.WithChunk(name, bytes)), metadata));
    }

    [TestMethod]
    [Timeout(Patience)]
    public void Blocks()
    {
        Reads(Exif(), (bytes, metadata) => metadata.ReadExif(bytes));
        Reads(Resources, (bytes, metadata) => metadata.Photoshop.Read(bytes));
        Reads(Packet, (bytes, metadata) => metadata.Xmp = XmpPacket.Join(Packet, bytes));
        Reads(Packet, (bytes, metadata) => metadata.Xmp = XmpPacket.Split(bytes, 690, _ => "name")?.Second);
    }

    private static void Reads(byte[] valid, Action<byte[], PhotoMetadata> read) =>
        Survives(
            valid,
            600,
            bytes =>
            {
                var metadata = new PhotoMetadata();
                read(bytes, metadata);
                WriteEverywhere(metadata);
            }
        );
}
