using System.Runtime.InteropServices;
using PatchRestore.Colour;
using PatchRestore.Execution;
using PatchRestore.Networks;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public sealed class ColourTests
{
    private static readonly Raster Whole = Coffee(600, 400);
    private static readonly Raster Fresh = Draw(200, 133, 3, (x, y, channel) => Whole.At(3 * x, 3 * y, channel));
    private static readonly Raster Faded = Fresh.Faded(0.8f, 0.55f, 0.45f);

    /// <summary>Training/fading.py writes the specimen with the weights.</summary>
    [TestMethod]
    public void TheInputsTheOutputsAndTheCurvesAreTheTrainers()
    {
        Raster pattern = Draw(ColourSamples.Side, ColourSamples.Side, 3, (x, y, channel) =>
            (float)(0.55 - 0.05 * channel + 0.2 * Math.Sin(x * x / 301.0 + y / 7.0) + 0.08 * Math.Sin(y * x / 97.0 + 2 * channel))
        );
        float[] inputs = ColourStatistics.Of(ColourSamples.Of(pattern, Region.Of(pattern), null, new Job(1))),
            outputs = DenseNetwork.Bundled("fading").Run(inputs);
        IEnumerable<DyeCurve> curves = outputs[2..].Chunk(3).Select(numbers => DyeCurve.From(numbers));
        float[] actual =
            [.. inputs, .. outputs, .. curves.SelectMany(dye => new[] { dye.At(0.25f), dye.At(0.5f), dye.At(0.75f) })];
        byte[] specimen = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Specimen", "fading.bin"));
        ReadOnlySpan<float> expected = MemoryMarshal.Cast<byte, float>(specimen);
        Assert.HasCount(expected.Length, actual);
        for (int at = 0; at < actual.Length; at++)
            Assert.AreEqual(expected[at], actual[at], 1e-3, $"Value {at}");
    }

    [TestMethod]
    public void FadedDyesComeBack() => Expect.AtLeast(Faded.Psnr(Fresh) + 6, Restored(Faded).Psnr(Fresh));

    [TestMethod]
    [DataRow(0.02f)]
    [DataRow(0.97f)]
    public void AFrameDoesNotPassForThePicturesBlackOrWhite(float level)
    {
        Mask inside = Faded.Marks((x, y) => x is >= 12 and < 188 && y is >= 8 and < 125);
        Raster framed = Faded.Marked(Faded.Marks((x, y) => !inside[x, y]), level);
        Expect.AtLeast(Faded.Psnr(Fresh, inside) + 5, Restored(framed).Psnr(Fresh, inside));
    }

    [TestMethod]
    public void ASepiaPrintKeepsItsToneAndRegainsItsContrast()
    {
        Raster sepia = Draw(200, 133, 3, (x, y, channel) => 0.33f + 0.45f * Fresh.At(x, y, 1) + 0.06f * (1 - channel)),
            result = Restored(sepia);
        Expect.AtLeast(1.4 * Range(sepia), Range(result));
        for (int x = 0; x < 200; x++)
            Assert.AreEqual(result.At(x, 60, 0) - result.At(x, 60, 1), result.At(x, 60, 1) - result.At(x, 60, 2), 1e-4);
        Assert.AreEqual(0.1, result.Plane(0).ToArray().Average() - result.Plane(2).ToArray().Average(), 0.035, "The chroma");
    }

    [TestMethod]
    public void AGreyFileRegainsItsContrast()
    {
        Raster pale = Draw(200, 133, 1, (x, y, _) => 0.33f + 0.45f * Fresh.At(x, y, 1));
        Expect.AtLeast(1.4 * Range(pale), Range(Restored(pale)));
    }

    [TestMethod]
    [DataRow("fresh")]
    [DataRow("sunset")]
    [DataRow("night")]
    [DataRow("fog")]
    public void WhatHasNotFadedStays(string kind)
    {
        Raster photo = Draw(200, 133, 3, (x, y, channel) => kind switch
        {
            "sunset" => (y < 80 ? 0.6f + y / 200f : 0.3f * Fresh.At(x, y, 1)) * (1 - 0.4f * channel),
            "night" => 0.03f + 0.4f * MathF.Pow(Fresh.At(x, y, channel), 3),
            "fog" => float.Lerp(0.75f, Fresh.At(x, y, channel), 0.8f * MathF.Pow(y / 133f, 3)),
            _ => Fresh.At(x, y, channel),
        });
        Assessment assessment = Restorer.RestoreColour(photo).Assess();
        Assert.IsTrue(assessment.LeavesUnchanged);
        Assert.Contains("has not faded", assessment.Notices.Single());
    }

    [TestMethod]
    public void HalfTheStrengthGoesHalfWay()
    {
        Raster full = Restored(Faded),
            half = Draw(200, 133, 3, (x, y, channel) => (Faded.At(x, y, channel) + full.At(x, y, channel)) / 2);
        Expect.AtMost(0.01, Restored(Faded, new() { Strength = 50 }).LargestDifference(half));
    }

    [TestMethod]
    public void ALinearFileIsRestoredLikeTheSamePhotoInSrgb()
    {
        static Raster Linear(Raster photo) => Draw(200, 133, 3, (x, y, channel) => ToneCurve.Srgb.Light(photo.At(x, y, channel)));
        Expect.AtLeast(45, Restored(Linear(Faded), new() { ToneCurve = ToneCurve.Straight }).Psnr(Linear(Restored(Faded))));
    }

    [TestMethod]
    public void TransparentPixelsNeitherCountNorChange()
    {
        Raster Cut(float hidden) =>
            Restored(Draw(200, 133, 3, (x, y, channel) => x < 40 ? hidden : Faded.At(x, y, channel), (x, _) => x < 40 ? 0 : 1));
        var shown = new Region(40, 0, 160, 133);
        Expect.Same(Cut(0).Read(shown), Cut(0.5f).Read(shown));
        Assert.AreEqual(0.5f, Cut(0.5f).At(10, 10));
        Expect.AtLeast(Faded.Read(shown).Psnr(Fresh.Read(shown)) + 3, Cut(0).Read(shown).Psnr(Fresh.Read(shown)));
    }

    [TestMethod]
    public void WhatCannotBeMeasuredStaysAndSaysWhy()
    {
        Raster speck = Draw(60, 60, 3, (_, _, _) => 0.5f, (x, y) => x + y < 9 ? 1 : 0);
        Assert.Contains("transparent", Restorer.RestoreColour(speck).Assess().Notices.Single());
        Assert.Contains("CMYK", Restorer.RestoreColour(Flat(9, 9, 0.5f, 0.5f, 0.5f, 0.5f)).Assess().Notices.Single());
    }

    private static float Range(Raster photo) => photo.Plane(0).ToArray().Max() - photo.Plane(0).ToArray().Min();

    private static Raster Restored(Raster photo, ColourOptions options = null) =>
        Restorer.RestoreColour(photo, options).ToRaster();
}
