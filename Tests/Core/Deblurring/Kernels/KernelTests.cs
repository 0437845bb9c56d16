using System.Globalization;
using System.Text;
using CsCheck;
using PatchRestore.Deblurring.Kernels;

namespace PatchRestore.Tests;

[TestClass]
public class KernelTests
{
    private static readonly BlurKernel Expected = new(3, 2, [0.5, 1.5, 0, 2, 1, 3]);

    private static BlurKernel Read(byte[] bytes) => BlurKernel.FromText(new MemoryStream(bytes));

    private static BlurKernel Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    [TestMethod]
    [DataRow("0.5 1.5 0\n2 1 3\n")]
    [DataRow("  0.5   1.5 0  \r\n2 1 3")]
    [DataRow("0.5\t1.5\t0\r2\t1\t3\r")]
    [DataRow("0.5,1.5,0\n2,1,3\n,,\n")]
    [DataRow("0.5, 1.5, 0,\n2, 1, 3,\n")]
    [DataRow("sep=;\n0,5;1,5;0\n2;1;3\n")]
    [DataRow("0,5\t1,5\t0\n2\t1\t3\n")]
    [DataRow("0,5 1,5 0\n2 1 3\n")]
    [DataRow("\"0,5\",\"1,5\",\"0\"\n2,1,3\n")]
    [DataRow("# shake\n\n% from Matlab\n5e-1 1.5E0 0 // first\n\n2 1 3 # second\n")]
    [DataRow("[[0.5, 1.5, 0],\n [2, 1, 3]]")]
    [DataRow("5 15 0\n20 10 30")]
    public void EverySpellingGivesTheSameKernel(string text) => Assert.AreEqual(Expected, Read(text));

    [TestMethod]
    public void EveryEncodingGivesTheSameKernel()
    {
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1 })
        {
            byte[] text = encoding.GetBytes("# flou de bougé\r\n0.5 1.5 0\r\n2 1 3\r\n");
            Assert.AreEqual(Expected, Read(text));
            Assert.AreEqual(Expected, Read([.. encoding.Preamble, .. text]));
        }
    }

    [TestMethod]
    [DataRow("", "empty")]
    [DataRow("# nothing\n\n", "empty")]
    [DataRow("1 2 3\n4 5", "ragged: line 2 has 2 values")]
    [DataRow("0 0\n0 0", "all zero")]
    [DataRow("1 NaN", "NaN")]
    [DataRow("1 1e999", "infinity")]
    [DataRow("1 2\n3 four", "Line 2 of the kernel holds 'four'")]
    [DataRow("#DIV/0!,1\n2,3", "'#DIV/0!'")]
    [DataRow("25% 50% 25%", "'25%'")]
    [DataRow("1,,2", "empty cell")]
    [DataRow("-1 3 -1", "negative")]
    [DataRow("0,25\n0,5\n0,25", "one number or two")]
    public void BadFilesAreRefusedByName(string text, string cause) => Expect.Refusal(cause, () => Read(text));

    [TestMethod]
    public void WrittenKernelsReadBack() =>
        Gen.Select(Gen.Int[1, 9], Gen.Int[1, 9], Gen.Double[1e-9, 1e3].Array[81])
            .Seeded(100, sample =>
            {
                (int width, int height, double[] values) = sample;
                var kernel = new BlurKernel(width, height, values.AsSpan(0, width * height));
                BlurKernel read = Read(kernel.ToText());
                Assert.AreEqual((width, height), (read.Width, read.Height));
                Expect.AtMost(1e-3, read.ToPicture().LargestDifference(kernel.ToPicture()));
            });

    [TestMethod]
    public void AnyTextGivesANormalisedKernelOrARefusal() =>
        Gen.String[Gen.Char["0123456789 ,;.\n\t-e#\"["], 0, 12]
            .Seeded(3000, text =>
            {
                foreach (
                    Func<BlurKernel> parse in new[]
                    {
                        () => Read(text),
                        () => BlurKernel.FromDescription("disc:" + text[..Math.Min(2, text.Length)]),
                    }
                )
                {
                    try
                    {
                        Assert.AreEqual(1, parse().Values.ToArray().Sum(), 1e-3);
                    }
                    catch (RestoreException refusal)
                    {
                        Assert.IsNotEmpty(refusal.Message);
                    }
                }
            });

    [TestMethod]
    [DataRow("en-US")]
    [DataRow("de-DE")]
    public void DescriptionsAndFilesAreTheSameInEveryLocale(string locale)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        if (locale == "de-DE")
            (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = culture;
        Assert.AreEqual(BlurKernel.Gaussian(1.5), BlurKernel.FromDescription("gaussian:1.5"));
        Assert.AreEqual(BlurKernel.Gaussian(1.5, 1, -30), BlurKernel.FromDescription("gaussian:1.5,1,-30"));
        Assert.AreEqual(BlurKernel.Disc(2.5), BlurKernel.FromDescription("Disc: 2.5"));
        Assert.AreEqual(BlurKernel.Motion(7.5, -30), BlurKernel.FromDescription("motion:7.5,-30"));
        Assert.AreEqual("0.25 0.75\n", new BlurKernel(2, 1, [1, 3]).ToText());
        Assert.IsNull(BlurKernel.FromDescription(@"C:\kernel.txt"));
    }

    [TestMethod]
    [DataRow("gaussian:1,5", "gaussian:SIGMA")]
    [DataRow("gaussian:1,0,30", "above 0")]
    [DataRow("gaussian:1,2,NaN", "angle")]
    [DataRow("motion:5", "motion:LENGTH,ANGLE")]
    [DataRow("motion:5,NaN", "angle")]
    [DataRow("disc:0", "above 0")]
    [DataRow("box:NaN", "above 0")]
    [DataRow("disc:1e30", "limit")]
    public void BadDescriptionsAreRefusedByName(string description, string cause) =>
        Expect.Refusal(cause, () => BlurKernel.FromDescription(description));

    [TestMethod]
    public void ShapesAreCentredAndTurnAnticlockwise()
    {
        CollectionAssert.AreEqual(new[] { 0.5f, 1, 1, 1, 0.5f }, BlurKernel.Box(4).ToPicture().Plane(0).Slice(10, 5).ToArray());
        CollectionAssert.AreEqual(new[] { 0.2f, 0.2f, 0.2f, 0.2f, 0.2f }, BlurKernel.Motion(5, 0).Values.Slice(10, 5).ToArray());
        Raster rising = BlurKernel.Motion(9, 45).ToPicture();
        Assert.AreEqual(1, rising.At(6, 2), 1e-6);
        Assert.AreEqual(0, rising.At(6, 6));
        Assert.AreEqual(2, KernelShape.Axes(BlurKernel.Gaussian(2)).Long, 0.01);
    }
}
