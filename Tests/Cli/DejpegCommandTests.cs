using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class DejpegCommandTests : CommandTest
{
    [TestMethod]
    public void ADeepFileIsRepairedAndItsQualityTold()
    {
        Save("in.png", Coffee().Compressed(40), isDeep: true);
        Assert.Contains("about quality 40", Succeeds("dejpeg ./in.png --strength 70 -o ./out.png"));
        Expect.AtMost(0.01, Load("out.png").LargestDifference(Load("in.png").Repaired(new() { Strength = 70 })));
        Expect.AtLeast(Load("in.png").Psnr(Coffee()) + 0.5, Load("out.png").Psnr(Coffee()));
        IsRefused("--adapt", "dejpeg ./in.png --adapt -o ./other.png");
    }

    [TestMethod]
    [DataRow(90, 0.3)]
    [DataRow(95, 0)]
    [DataRow(98, 0)]
    public void SavingAGoodJpegCostsNoMoreThanRepairingGains(int quality, double gain)
    {
        Raster truth = Coffee(200, 160);
        Save("in.png", truth);
        Succeeds($"denoise ./in.png --strength 0 --quality {quality} -o ./in.jpg");
        Succeeds("dejpeg ./in.jpg -o ./out.jpg");
        Expect.AtLeast(Load("in.jpg").Psnr(truth) + gain, Load("out.jpg").Psnr(truth));
    }

    [TestMethod]
    public void AFileWithoutBlocksKeepsItsBytes()
    {
        Save("in.png", Coffee());
        Assert.Contains("No JPEG blocks", Succeeds("dejpeg ./in.png -o ./out.png"));
        CollectionAssert.AreEqual(File.ReadAllBytes(At("in.png")), File.ReadAllBytes(At("out.png")));
    }
}
