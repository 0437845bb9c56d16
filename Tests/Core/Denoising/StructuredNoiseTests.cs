using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>Noise that has a pattern, and patterns that are no noise.</summary>
[TestClass]
public class StructuredNoiseTests
{
    private static readonly Raster Truth =
        Coffee(400, 300).Blurred(BlurKernel.Gaussian(0.8)).Mapped(value => 0.1f + 0.6f * value);

    [TestMethod]
    [DataRow(false, "rows")]
    [DataRow(true, "columns")]
    public void ASensorsStripesGo(bool areUpright, string word)
    {
        Raster offsets = Flat(400, 1, 0.5f).Noisy(3),
            noisy = Truth.Noisy(6),
            striped = Draw(400, 300, 3, (x, y, channel) => noisy.At(x, y, channel) + offsets.At(areUpright ? x : y, 0) - 0.5f);
        double Stripes(Raster picture) =>
            picture.Plane(1).ToArray().Zip(Truth.Plane(1).ToArray(), (a, b) => a - b).Index()
                .GroupBy(error => areUpright ? error.Index % 400 : error.Index / 400, error => error.Item)
                .Average(line => Math.Abs(line.Average()));
        Expect.AtMost(Stripes(striped) / 2, Stripes(striped.Denoised()));
        Expect.AtLeast(noisy.Denoised().Psnr(Truth) - 2, striped.Denoised().Psnr(Truth));
        Assert.Contains(word, Restorer.Denoise(striped).Assess().Notices[^1]);
        Assert.HasCount(1, Restorer.Denoise(noisy).Assess().Notices);
    }

    [TestMethod]
    public void BlindsAreNoStripes()
    {
        Raster blinds = Draw(300, 300, 3, (_, y, _) => 0.5f + 0.05f * MathF.Sin(y / 1.5f)).Noisy(6);
        Assert.HasCount(1, Restorer.Denoise(blinds).Assess().Notices);
    }

    [TestMethod]
    public void TheEdgesOfAColourChartAreNoNoise()
    {
        Raster chart = Draw(448, 384, 3, (x, y, channel) =>
                x % 27 < 5 || y % 27 < 5 ? 0.12f : 0.1f + 0.8f * new Random(x / 27 + 31 * (y / 27) + 977 * channel).NextSingle()
            ).Blurred(BlurKernel.Gaussian(0.7)),
            noisy = chart.Noisy(3);
        Expect.AtLeast(noisy.Psnr(chart) + 3, noisy.Denoised().Psnr(chart));
    }

    [TestMethod]
    public void HalftoneDotsFade()
    {
        Raster print = Draw(400, 300, 3, (x, y, channel) =>
            Truth.At(x, y, channel) + 0.03f * (MathF.Cos(1.2f * (x + y)) + MathF.Cos(1.2f * (x - y)))
        ).Noisy(3);
        Expect.AtLeast(print.Psnr(Truth) + 4, print.Denoised().Psnr(Truth));
    }
}
