using NetVips;
using PatchRestore.Cli;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>Mending a spot leaves a lossy file about as large, and as good, as it was.</summary>
[TestClass]
public class CompressionTests : CommandTest
{
    private static readonly Raster Photo = Coffee(157, 115);

    [TestInitialize]
    public void SaveInputs()
    {
        Save("photo.png", Photo);
        Save("mask.png", Photo.Marks((x, y) => x is >= 9 and < 15 && y is >= 9 and < 15));
    }

    private double Growth(string from, string to, string options = "")
    {
        Assert.AreEqual("", Succeeds($"inpaint ./{from} --mask ./mask.png --no-adapt {options}-o ./{to}"));
        return (double)new FileInfo(At(to)).Length / new FileInfo(At(from)).Length;
    }

    private double Fidelity(string from, string to) =>
        new Region(0, 32, 157, 83) is var known ? Load(to).Read(known).Psnr(Load(from).Read(known)) : 0;

    private JpegCoding CodingOf(string name) => JpegCoding.Of(new JpegSegments(File.ReadAllBytes(At(name))));

    [TestMethod]
    [DataRow("jpg", "Q=75", 45)]
    [DataRow("jpg", "Q=30,interlace,optimize_coding", 45)]
    [DataRow("jpg", "Q=97,quant_table=3", 45)]
    [DataRow("webp", "Q=75", 36)]
    [DataRow("webp", "Q=30", 33)]
    [DataRow("tif", "compression=jpeg,Q=75", 35)]
    [DataRow("tif", "compression=jpeg,Q=75,rgbjpeg", 40)]
    public void SizeAndLookAreKept(string extension, string options, int decibels)
    {
        using (Image photo = Image.NewFromFile(At("photo.png")))
            photo.WriteToFile(At($"in.{extension}[{options},keep=none]"));
        Expect.AtMost(1.3, Growth($"in.{extension}", $"out.{extension}"));
        Expect.AtLeast(decibels, Fidelity($"in.{extension}", $"out.{extension}"));
    }

    [TestMethod]
    [DataRow(3, 2, 1)]
    [DataRow(3, 1, 2)]
    [DataRow(3, 4, 1)]
    [DataRow(1, 1, 1)]
    public void ACamerasTablesAndSubsamplingAreKept(int channels, int across, int down)
    {
        int[][] steps =
        [
            .. Enumerable.Range(1, channels).Select(c => Enumerable.Range(0, 64).Select(at => c + at % 8).ToArray()),
        ];
        Raster pixels = channels == 1 ? Photo.Grey() : Photo;
        File.WriteAllBytes(At("in.jpg"), JpegEncoder.Encode(Cli.Photo.From(pixels, isDeep: false), new(steps, across, down)));
        Expect.AtLeast(across == 4 ? 30 : 35, Load("in.jpg").Psnr(pixels));

        Assert.AreEqual(1, Growth("in.jpg", "out.jpg"), 0.1);
        JpegCoding kept = CodingOf("out.jpg");
        Assert.AreEqual((across, down), (kept.Across, kept.Down));
        CollectionAssert.AreEqual(steps.SelectMany(row => row).ToArray(), kept.Steps.SelectMany(row => row).ToArray());
    }

    [TestMethod]
    public void AJpegKeepsItsBlocksInEveryOrientation()
    {
        for (int orientation = 1; orientation <= 8; orientation++)
        {
            // Neither side is a whole number of blocks.
            using (Image photo = Image.NewFromFile(At("photo.png")))
                photo.Mutate(image => image.Set(GValue.GIntType, "orientation", orientation)).Jpegsave(At("in.jpg"), q: 85);
            Raster before = Load("in.jpg");
            Save("mask.png", before.Marks((x, y) => x is >= 9 and < 12 && y is >= 9 and < 12));
            Growth("in.jpg", "out.jpg");

            var away = new Region(0, 40, before.Width, before.Height - 40);
            Expect.AtLeast(47, Load("out.jpg").Read(away).Psnr(before.Read(away)));
        }
    }

    [TestMethod]
    public void LossyStaysLossyLosslessStaysLosslessAndTheUserDecides()
    {
        using (Image photo = Image.NewFromFile(At("photo.png")))
            photo.Jpegsave(At("in.jpg"), q: 75, keep: Enums.ForeignKeep.None);
        Expect.AtMost(1.3, Growth("in.jpg", "out.webp"));
        Expect.AtLeast(1.5, Growth("in.jpg", "out.jpg", "--quality 98 "));

        Save("exact.webp", Photo);
        Growth("exact.webp", "out.webp");
        Assert.AreEqual(double.PositiveInfinity, Fidelity("exact.webp", "out.webp"));
    }

    [TestMethod]
    public void VeryUnevenCountsGiveAValidCodeOfAtMostSixteenBits()
    {
        long[] counts = [.. Enumerable.Range(0, 256).Select(symbol => symbol < 40 ? 1L << symbol : 0)];
        (uint Bits, int Length)[] codes = new HuffmanCode(counts).Codes[..40];
        Assert.IsTrue(codes.All(code => code.Length is >= 1 and <= 16 && code.Bits < (1u << code.Length) - 1));
        Assert.IsLessThan(1, codes.Sum(code => Math.Pow(2, -code.Length)));
    }
}
