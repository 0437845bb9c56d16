using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class DenoiseTests
{
    private static readonly Lazy<Raster> Truth = new(() => Coffee(240, 180).Blurred(BlurKernel.Gaussian(0.8))),
        Grainy = new(() => Truth.Value.Grainy(value => 9 - 5 * value));

    [TestMethod]
    [TestCategory(Expect.Numeric)]
    public void DenoisingGainsAndAdaptingGainsMore()
    {
        Raster truth = Coffee(),
            noisy = truth.Noisy(20);
        double plain = noisy.Denoised().Psnr(truth);
        Expect.AtLeast(noisy.Psnr(truth) + 6, plain);
        Expect.AtLeast(plain + 0.3, noisy.Denoised(new() { Adaptation = Adaptation.Full }).Psnr(truth));
    }

    [TestMethod]
    public void ACamerasNoiseGoesBetterThanByAnyWhiteLevel()
    {
        double measured = Grainy.Value.Denoised().Psnr(Truth.Value);
        Expect.AtLeast(Grainy.Value.Psnr(Truth.Value) + 4, measured);
        foreach (double level in new[] { 4, 8, 12 })
            Expect.AtLeast(Grainy.Value.Denoised(new() { Noise = level }).Psnr(Truth.Value), measured, $"Against {level}:");
    }

    [TestMethod]
    public void ANoisyShadowKeepsItsLight()
    {
        const float Shadow = 0.2f;
        Raster shot = Flat(160, 160, Shadow * Shadow, Shadow * Shadow, Shadow * Shadow)
            .Grainy(_ => 5)
            .Mapped(light => MathF.Sqrt(Math.Max(0, light)));
        static double LevelsLost(Raster photo) =>
            255 * (Shadow - Enumerable.Range(0, 160 * 160).Average(i => photo.At(i % 160, i / 160, 1)));
        Expect.AtLeast(1.5, LevelsLost(shot));
        Expect.AtMost(0.5 * LevelsLost(shot), Math.Abs(LevelsLost(shot.Denoised())));
    }

    [TestMethod]
    public void TextureIsNotNoise()
    {
        // The wood of the table, with nothing plain in the frame.
        Raster wood = Coffee(600, 400).Read(new Region(490, 20, 110, 200)),
            noisy = wood.Noisy(3);
        Expect.AtLeast(noisy.Psnr(wood) + 0.3, noisy.Denoised().Psnr(wood));
    }

    [TestMethod]
    public void EnlargedGrainGoesNearlyAsWellAsBeforeTheEnlargement()
    {
        static Raster Enlarged(Raster photo) =>
            Draw(3 * photo.Width, 3 * photo.Height, 1, (x, y, _) => photo.At(x / 3, y / 3)).Blurred(BlurKernel.Gaussian(1.3));
        Raster clean = Coffee(140, 120).Grey(),
            noisy = clean.Noisy(12);
        double first = Enlarged(noisy.Denoised()).Psnr(Enlarged(clean));
        Expect.AtLeast(Enlarged(noisy).Psnr(Enlarged(clean)) + 2.5, first);
        Expect.AtLeast(first - 1.5, Enlarged(noisy).Denoised().Psnr(Enlarged(clean)));
    }

    [TestMethod]
    public void CoarseFilmGrainGoesFromTheMidtones()
    {
        Raster scene = Coffee(300, 220).Blurred(BlurKernel.Gaussian(1.5)),
            grain = Flat(300, 220, 0.5f).Noisy(28).Blurred(BlurKernel.Gaussian(0.9));
        float Middling(int x, int y) => MathF.Exp(-MathF.Pow(3 * (scene.At(x, y, 1) - 0.4f), 2));
        Raster scan = Draw(300, 220, 3, (x, y, channel) => scene.At(x, y, channel) + Middling(x, y) * (grain.At(x, y) - 0.5f));
        Expect.AtLeast(scan.Psnr(scene) + 4, scan.Denoised().Psnr(scene));
    }

    [TestMethod]
    public void HotPixelsGoFromAJpegAndStarsStay()
    {
        static bool OnGrid(int x, int y, int offset) => x % 31 == offset && y % 29 == offset;
        Raster Spots(int offset, BlurKernel spread) =>
            Draw(155, 116, 1, (x, y, _) => OnGrid(x, y, offset) ? 1 : 0).Blurred(spread);
        Raster hot = Spots(8, new BlurKernel(3, 3, [1, 2, 1, 2, 4, 2, 1, 2, 1])),
            stars = Spots(22, BlurKernel.Gaussian(0.9)),
            sky = Draw(155, 116, 3, (x, y, _) => 0.12f + 3 * stars.At(x, y)),
            shot = Draw(155, 116, 3, (x, y, channel) => sky.At(x, y) + (channel == x / 31 % 2 * 2 ? 2.4f * hot.At(x, y) : 0))
                .Noisy(3)
                .Compressed(92),
            denoised = shot.Denoised();
        Mask hotPixels = sky.Marks((x, y) => OnGrid(x, y, 8));
        Expect.AtLeast(shot.Psnr(sky, hotPixels) + 6, denoised.Psnr(sky, hotPixels));
        Expect.AtLeast(26, denoised.Psnr(sky, sky.Marks((x, y) => OnGrid(x, y, 22))));
    }

    [TestMethod]
    public void TwelveBitsInSixteenAreTreatedAsAtFullRange() =>
        Expect.AtLeast(
            55,
            Grainy.Value.Mapped(
                value => value * 4095 / 65535
            ).Denoised().Mapped(value => 16 * value).Psnr(Grainy.Value.Denoised())
        );

    [TestMethod]
    [DataRow(Adaptation.None)]
    [DataRow(Adaptation.Full)]
    public void ASelectionIsTreatedAsThatPartOfTheWhole(Adaptation adaptation)
    {
        var area = new Region(101, 63, 37, 42);
        var options = new DenoiseOptions { Adaptation = adaptation };
        Expect.AtLeast(
            52,
            Grainy.Value.Denoised(options with { Area = area }).Read(area).Psnr(Grainy.Value.Denoised(options).Read(area))
        );
    }

    [TestMethod]
    public void EachAmountActsOnItsOwnPart()
    {
        static Raster Luma(Raster photo) =>
            Draw(photo.Width, photo.Height, 1, (x, y, _) => (photo.At(x, y, 0) + photo.At(x, y, 1) + photo.At(x, y, 2)) / 3);
        static Raster Warmth(Raster photo) =>
            Draw(photo.Width, photo.Height, 1, (x, y, _) => photo.At(x, y, 0) - photo.At(x, y, 2));
        Raster grey = Flat(96, 96, 0.5f, 0.5f, 0.5f),
            noisy = grey.Grainy(_ => 6);
        Raster With(double brightness, double colour) =>
            noisy.Denoised(new() { BrightnessAmount = brightness, ColourAmount = colour });

        Expect.AtMost(0.01, Luma(With(0, 100)).LargestDifference(Luma(noisy)));
        Expect.AtMost(0.01, Warmth(With(100, 0)).LargestDifference(Warmth(noisy)));
        double[] luma = [.. new[] { 0, 50, 100, 200 }.Select(amount => Luma(With(amount, 0)).Psnr(Luma(grey)))],
            warmth = [.. new[] { 0, 50, 100, 200 }.Select(amount => Warmth(With(0, amount)).Psnr(Warmth(grey)))];
        for (int step = 1; step < 4; step++)
        {
            // At 100, a plain grey is already within a level of the truth, so 200 need only beat 50.
            int weaker = Math.Min(step - 1, 1);
            Expect.AtLeast(luma[weaker] + 0.3, luma[step]);
            Expect.AtLeast(warmth[weaker] + 0.3, warmth[step]);
        }
        Raster shot = Coffee(96, 96).Grainy(_ => 6),
            usual = shot.Denoised();
        Expect.AtMost(Luma(usual).Psnr(Luma(shot)) - 0.3, Luma(shot.Denoised(new() { BrightnessAmount = 200 })).Psnr(Luma(shot)));
        Expect.AtMost(Warmth(usual).Psnr(Warmth(shot)), Warmth(shot.Denoised(new() { ColourAmount = 200 })).Psnr(Warmth(shot)));
        Expect.Refusal("from 0 to 200", () => With(201, 100));
        Expect.Refusal("from 0 to 200", () => With(100, double.NaN));
    }
}
