using static PatchRestore.Tests.DustyScans;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public sealed class CrackTests
{
    private static readonly Raster Print = Sepia(Cli.PhotoReader.Read(SamplePath("chelsea.png")).Read(new(80, 40, 288, 216)));
    private static readonly Mask Cracks = Walks();

    internal static Raster Cracked { get; } = Print.Painted(Cracks, 0.95f, 0.92f, 0.85f);

    [TestMethod]
    public void CracksGoAndLittleElseChanges()
    {
        Expect.AtMost(0.25, Left(Cracks, Print, Cracked, Restorer.RemoveDust(Cracked).ToRaster()));
        Expect.AtLeast(0.97, Cracks.Grow(4).Covers(Restorer.FindDust(Cracked)));
        Assert.AreEqual(0, Restorer.FindDust(Print).Count);
    }

    [TestMethod]
    public void ALargeScanIsTheSamePrintAndIsOutlinedAtFullSize()
    {
        const int Times = 6;
        Raster scan = Draw(288 * Times, 216 * Times, 1, (x, y, _) => Cracked.At(x / Times, y / Times, 1))
            .Blurred(BlurKernel.Gaussian(2))
            .Noisy(2);
        Mask truth = scan.Marks((x, y) => Cracks[x / Times, y / Times]),
            found = Restorer.FindDust(scan);
        Expect.AtLeast(0.85, found.Covers(truth));
        Expect.AtLeast(0.9, truth.Grow(2 * Times).Covers(found));
    }

    [TestMethod]
    public void InARoughSelectionTheCracksGoAndThePixelsBetweenThemStay()
    {
        Mask selection = Print.Discs(70, (140, 110)),
            found = Restorer.FindDust(Cracked, new() { Within = selection });
        Assert.AreEqual(1, selection.Covers(found));
        Expect.AtLeast(0.9, found.Covers(Cracks.Where((x, y) => selection[x, y])));
        Expect.AtMost(0.25, found.Covers(selection));
    }

    [TestMethod]
    public void AnEmptySelectionTakesNothingAndOneOfAnotherSizeIsRefused()
    {
        Assert.AreEqual(0, Restorer.FindDust(Cracked, new() { Within = new Mask(288, 216) }).Count);
        Expect.Refusal("mask is 4x4", () => Restorer.FindDust(Cracked, new() { Within = new Mask(4, 4) }));
    }

    private static Raster Sepia(Raster photo) =>
        Draw(photo.Width, photo.Height, 3, (x, y, channel) => (0.1f + 0.8f * photo.At(x, y, 1)) * (1 - 0.1f * channel)).Noisy(2);

    /// <summary>Four ragged lines that cross the print.</summary>
    private static Mask Walks()
    {
        var (cracks, random) = (new Mask(288, 216), new Random(5));
        foreach ((double left, double top, double way) in new[] { (0.0, 60.0, 0.3), (0, 190, -0.4), (90, 0, 1.3), (250, 0, 2) })
        {
            (double x, double y, double turn) = (left, top, 0);
            for (; x is >= 0 and < 286 && y is >= 0 and < 214; (x, y) = (x + Math.Cos(way + turn), y + Math.Sin(way + turn)))
            {
                turn = 0.85 * turn + 0.9 * (random.NextDouble() - 0.5);
                int width = random.Next(8) == 0 ? 3 : 2;
                cracks.Mark(new((int)x, (int)y, width, width), (_, _) => true);
            }
        }
        return cracks;
    }
}
