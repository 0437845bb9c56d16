using CsCheck;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Solving;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class InpaintTests
{
    private static readonly float[] Teal = [0.1f, 0.6f, 0.7f],
        Magenta = [1, 0, 1];

    /// <summary>Grain over a light upper half and a dark lower half.</summary>
    private static Raster Horizon() =>
        Draw(200, 160, 3, (_, y, channel) => y < 80 ? 0.5f + 0.1f * channel : 0.3f - 0.05f * channel).Noisy(12);

    private static double Grain(Raster picture, Mask mask) =>
        Enumerable
            .Range(0, picture.Width * picture.Height)
            .Where(at => mask[at % picture.Width, at / picture.Width])
            .Average(at => Math.Abs(picture.Plane(1)[at] - picture.Plane(1)[at - 1]));

    [TestMethod]
    [TestCategory(Expect.Numeric)]
    public void TheDictionaryBeatsASmoothFillAndAdaptingBeatsTheDictionary()
    {
        Raster truth = Coffee();
        Mask scratches = truth.Marks((x, y) => (x + y / 2) % 24 < 3);
        Planes smooth = new Canvas(truth, scratches.Frame, scratches.Frame).Colours;
        SmoothFill.Apply(smooth, scratches.Invert().Read(scratches.Frame), new Job(1));
        double Psnr(Adaptation adaptation) =>
            Restorer.Inpaint(truth, scratches, new() { Adaptation = adaptation, Grain = 0 }).ToRaster().Psnr(truth, scratches);
        double plain = Psnr(Adaptation.None);
        Expect.AtLeast(Raster.From(smooth).Psnr(truth, scratches) + 1.5, plain);
        Expect.AtLeast(plain + 1, Psnr(Adaptation.Full));
    }

    /// <summary>The waves do not repeat within reach, so nothing can be copied.</summary>
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void RelearningHelpsOnAPatternThatTheDictionaryLacks(bool isLoneSpot)
    {
        Raster truth =
            Draw(96, 96, 1, (x, y, _) => 0.5f + 0.2f * MathF.Sin(2.3f * x + 1.1f * y) + 0.2f * MathF.Sin(0.9f * x - 2.6f * y));
        Mask holes = isLoneSpot ? truth.Disc(2.5) : truth.Marks((x, y) => (x + y / 2) % 16 < 3);
        double Psnr(Adaptation adaptation) =>
            Restorer.Inpaint(truth, holes, new() { Adaptation = adaptation, Grain = 0 }).ToRaster().Psnr(truth, holes);
        Expect.AtLeast(Psnr(Adaptation.None) + 3, Psnr(Adaptation.Dictionary));
    }

    [TestMethod]
    public void ACaptionsColourThatAJpegSmearedIsNotPaintedBack()
    {
        Raster sky = Draw(160, 64, 3, (_, y, channel) => 0.3f + 0.2f * channel + y / 640f);
        Mask caption = sky.Marks((x, y) => x is > 10 and < 150 && Math.Abs(y - 32 - 14 * Math.Sin(x / 6.0)) < 4);
        Raster captioned = sky.Painted(caption, 1, 0.9f, 0).Compressed(85),
            filled = captioned.Inpainted(caption);
        Expect.AtLeast(captioned.Inpainted(caption.Grow(3)).Psnr(sky, caption) - 3, filled.Psnr(sky, caption));
        Expect.Same(captioned.Painted(caption, Teal), filled.Painted(caption, Teal));
    }

    [TestMethod]
    public void LetteringOnAClearGroundBecomesClear()
    {
        Mask lettering = Marks(120, 120, (x, y) => y is > 90 and < 100 && x % 9 < 4);
        Raster layer = Draw(120, 120, 3, (_, _, channel) => Teal[channel], (x, y) => y < 50 || lettering[x, y] ? 1 : 0);
        Assert.AreEqual(50 * 120, layer.Inpainted(lettering).Alpha.ToArray().Sum());
    }

    [TestMethod]
    public void KnownPixelsAreUntouchedAndHiddenOnesHaveNoInfluence() =>
        Gen.Select(Gen.Int[1, 90], Gen.Int[2, 70], Gen.Int[0, 90], Gen.Int[0, 25], Gen.Enum<Adaptation>())
            .Seeded(25, sample =>
            {
                (int width, int height, int centre, int radius, Adaptation adaptation) = sample;
                Raster truth = Coffee(width, height);
                Mask hole = truth.Marks(
                    (x, y) => x + y > 0 && (double.Hypot(x - centre, y - height / 2) < radius || (x * y + centre) % 11 == 0)
                );
                Raster filled = truth.Painted(hole, Magenta).Inpainted(hole, adaptation);
                Expect.Same(filled, truth.Painted(hole, float.NaN, 0, 1e9f).Inpainted(hole, adaptation));
                Expect.Same(truth.Painted(hole, Teal), filled.Painted(hole, Teal));
            });

    [TestMethod]
    [DataRow(3)]
    [DataRow(30)]
    public void AFlatColourIsFlatAgainAlongEachEdgeAndInTheCorners(int depth)
    {
        Raster flat = Flat(97, 90, Teal);
        Func<int, int, bool>[] holes =
        [
            (x, _) => x < depth,
            (x, _) => x >= 97 - depth,
            (_, y) => y < depth,
            (_, y) => y >= 90 - depth,
            (x, y) => (x < depth || x >= 97 - depth) && (y < depth || y >= 90 - depth),
        ];
        foreach (Mask hole in holes.Select(flat.Marks))
            Expect.AtMost(1, flat.Painted(hole, Magenta).Inpainted(hole).LargestDifference(flat));
    }

    [TestMethod]
    public void OneKnownPixelColoursAHoleOfAnyWidth()
    {
        Raster flat = Flat(700, 40, Teal);
        Mask hole = flat.Marks((x, y) => x + y > 0);
        Expect.AtMost(1, flat.Painted(hole, Magenta).Inpainted(hole).LargestDifference(flat));
    }

    [TestMethod]
    public void AnEmptyMaskReturnsTheImageAndOthersAreRefusedInWords()
    {
        Raster photo = Coffee(20, 10);
        Expect.Same(photo, photo.Inpainted(new Mask(20, 10)));
        Expect.Refusal("whole image", () => photo.Inpainted(new Mask(20, 10).Invert()));
        Expect.Refusal("The mask is 10x20, but the image is 20x10", () => photo.Inpainted(new Mask(10, 20)));
        Expect.Refusal("NaN at pixel (3, 4)", () =>
            photo.Painted(photo.Marks((x, y) => (x, y) == (3, 4)), float.NaN, 0, 0).Inpainted(photo.Marks((x, _) => x == 9))
        );
        Expect.Refusal("transparent", () => new Raster(20, 10, 3, hasAlpha: true).Inpainted(photo.Marks((x, _) => x == 3)));
    }

    [TestMethod]
    [DataRow(Adaptation.None)]
    [DataRow(Adaptation.Full)]
    public void AWideHoleGetsTextureAndItsEdgeCarriesOn(Adaptation adaptation)
    {
        Raster truth = Horizon();
        Mask hole = truth.Marks((x, y) => double.Hypot(x - 100, y - 76) < 36);
        Raster filled = truth.Painted(hole, Magenta).Inpainted(hole, adaptation);
        Assert.AreEqual(1, Grain(filled, hole) / Grain(truth, hole), 0.3);
        Expect.AtLeast(32, filled.Blurred(BlurKernel.Box(7)).Psnr(truth.Blurred(BlurKernel.Box(7)), hole));
    }

    [TestMethod]
    public void TheSeedVariesWideHolesAlone()
    {
        Raster truth = Horizon();
        Mask wide = truth.Marks((x, y) => double.Hypot(x - 60, y - 60) < 25),
            thin = truth.Marks((x, _) => x == 50);
        Expect.Same(truth.Inpainted(wide, seed: 1), truth.Inpainted(wide, seed: 1));
        Expect.AtLeast(10, truth.Inpainted(wide, seed: 1).LargestDifference(truth.Inpainted(wide, seed: 2)));
        Expect.Same(truth.Inpainted(thin, seed: 1), truth.Inpainted(thin, seed: 2));
    }

    [TestMethod]
    [DataRow(4)]
    [DataRow(20)]
    public void AnErasedHoleIsOpaqueWhereItsSurroundingsAre(int radius)
    {
        Mask hole = Marks(120, 120, (x, y) => double.Hypot(x - 60, y - 60) < radius);
        Raster Layer(int edge) =>
            Draw(
                120,
                120,
                3,
                (x, y, channel) => (hole[x, y] || y >= edge ? Magenta : Teal)[channel],
                (x, y) => hole[x, y] || y >= edge ? 0 : 1
            );
        Expect.AtMost(
            1,
            Layer(120).Inpainted(hole).LargestDifference(Draw(120, 120, 3, (_, _, channel) => Teal[channel], (_, _) => 1))
        );

        Raster cutOut = Layer(60).Inpainted(hole);
        Expect.AtLeast(0.9, cutOut.Alpha[(60 - radius + 1) * 120 + 60]);
        Expect.AtMost(0.1, cutOut.Alpha[(60 + radius - 1) * 120 + 60]);
        Expect.AtLeast(48, cutOut.Psnr(Flat(120, 120, Teal), hole));
    }
}
