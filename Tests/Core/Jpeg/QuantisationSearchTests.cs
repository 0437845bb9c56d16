using PatchRestore.Execution;
using PatchRestore.Jpeg;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class QuantisationSearchTests
{
    private static readonly Raster Photo = Coffee(256, 208);

    private static Quantisation Search(Raster picture) =>
        QuantisationSearch.Run(picture, Region.Of(picture), new Job(2)).SingleOrDefault();

    [TestMethod]
    [TestCategory(Expect.Numeric)]
    [DataRow(15, true)]
    [DataRow(50, false)]
    [DataRow(90, true)]
    public void TheGridTheQualityAndTheSubsamplingAreFoundAfterACrop(int quality, bool halvesChroma)
    {
        Quantisation found = Search(Photo.Compressed(quality, halvesChroma).Cropped(3, 13));
        Assert.AreEqual(halvesChroma ? (13, 3) : (5, 3), found.Origin);
        Assert.AreEqual(halvesChroma ? new Subsampling(2, 2, true) : Subsampling.None, found.Subsampling);
        Assert.AreEqual(quality, found.Luma.Quality, 1);
    }

    [TestMethod]
    public void AQuarterTurnTransposesTheSteps()
    {
        float[] steps = Search(Photo.Compressed(50).Turned()).Luma.Steps;
        Assert.AreEqual((12f, 11f), (steps[1], steps[8]));
        Assert.AreEqual(72, steps[7], 2, "Those that never showed come from the turned table too.");
    }

    [TestMethod]
    [DataRow(0, 0)]
    [DataRow(3, 6)]
    public void OfTwoCompressionsTheCoarserIsFound(int left, int top)
    {
        Quantisation found = Search(Photo.Compressed(30).Cropped(left, top).Compressed(85));
        Assert.AreEqual((-left & 7, -top & 7), (found.Origin.X % 8, found.Origin.Y % 8));
        Assert.AreEqual(30, found.Luma.Quality, 2);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(8)]
    public void PixelArtHasNoGrid(int zoom) =>
        Assert.IsNull(
            Search(Draw(256, 208, 3, (x, y, channel) => MathF.Floor(15 * Photo.At(x / zoom, y / zoom, channel)) * 16 / 255))
        );
}
