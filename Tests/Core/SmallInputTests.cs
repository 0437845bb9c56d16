using CsCheck;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>Inputs with a known answer, through every restoration.</summary>
[TestClass]
public class SmallInputTests
{
    private static IEnumerable<Raster> Results(Raster photo) =>
        Restore.AllOf(photo).Select(restoration => restoration.ToRaster());

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(1, 64)]
    [DataRow(64, 1)]
    [DataRow(5, 5)]
    [DataRow(97, 31)]
    public void AnySizeComesBackFiniteAndUnshifted(int width, int height)
    {
        Raster hill = Draw(width, height, 3, (x, y, _) =>
            0.1f + 0.8f * MathF.Exp(-(MathF.Pow(x - width / 2, 2) + MathF.Pow(y - height / 2, 2)) / 50)
        );
        double Centre(Raster picture, Func<int, int> place) =>
            picture.Plane(1).ToArray().Select((value, at) => value * value * place(at)).Sum()
            / picture.Plane(1).ToArray().Sum(value => value * value);
        foreach (Raster result in Results(hill))
        {
            Expect.AtMost(50, result.LargestDifference(hill));
            Assert.AreEqual(Centre(hill, at => at % width), Centre(result, at => at % width), 0.25);
            Assert.AreEqual(Centre(hill, at => at / width), Centre(result, at => at / width), 0.25);
        }
    }

    [TestMethod]
    public void FlatStaysFlat() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 40], Gen.Int[2, 4].Select(n => n == 2 ? 1 : n), Gen.Int[0, 2].Select(n => n / 2f))
            .Seeded(12, sample =>
            {
                (int width, int height, int channels, float shade) = sample;
                Raster flat = Draw(width, height, channels, (_, _, _) => shade);
                foreach (Raster result in Results(flat))
                    Expect.AtMost(0.5, result.LargestDifference(flat));
            });

    [TestMethod]
    public void AWhiteDotOnBlackGivesNoNaNAndNoGlow()
    {
        Raster dot = Draw(41, 41, 1, (x, y, _) => x == 20 && y == 20 ? 1 : 0);
        foreach (Raster result in Results(dot))
        {
            Assert.IsTrue(result.Values().All(value => value is >= 0 and <= 1));
            Expect.AtLeast(48, result.Psnr(dot, dot.Marks((x, y) => double.Hypot(x - 20, y - 20) > 10)));
        }
        Raster star = dot.Blurred(BlurKernel.Disc(2)).Deblurred(BlurKernel.Disc(2), new() { Finish = false });
        Assert.AreEqual(star.Values().Max(), star.At(20, 20));
    }

    [TestMethod]
    public void AKernelLargerThanTheImageIsHarmless()
    {
        Expect.AtMost(0.5, Flat(5, 5, 0.4f).Deblurred(BlurKernel.Disc(20)).LargestDifference(Flat(5, 5, 0.4f)));
        Assert.IsTrue(
            Coffee(20, 9)
                .Deblurred(BlurKernel.Motion(61, 10), new() { Adaptation = Adaptation.Full })
                .Values()
                .All(float.IsFinite)
        );
    }

    [TestMethod]
    public void ColourUnderAlphaZeroNeverShows()
    {
        Raster photo = Coffee(70, 66);
        Mask hidden = photo.Marks((x, y) => x > 60 || double.Hypot(x - 20, y - 20) < 6);
        Raster Layer(params float[] colour) => Draw(70, 66, 3, photo.Painted(hidden, colour).At, (x, y) => hidden[x, y] ? 0
                : y < 9 ? 0.5f
                : 1);
        Raster Seen(Raster layer) => layer.Painted(layer.Marks((x, y) => layer.Alpha[y * 70 + x] == 0), 0, 0, 0);
        foreach ((Raster magenta, Raster green) in Results(Layer(1, 0, 1)).Zip(Results(Layer(0, 1, 0))))
            Expect.Same(Seen(magenta), Seen(green));
        CollectionAssert.AreEqual(Layer(1, 0, 1).Alpha.ToArray(), Layer(1, 0, 1).Deblurred(BlurKernel.Disc(2)).Alpha.ToArray());
    }
}
