using PatchRestore.Deblurring.Kernels;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class HardBlurTests
{
    private static readonly Raster Scene = Coffee(240, 220).Grey();

    /// <summary>An arc of an ellipse of some width.</summary>
    private static BlurKernel Hook(int width)
    {
        int side = width + 4 | 1;
        var path = new Raster(side, side, 1);
        int At(double offset) => (int)(side / 2.0 + width * offset);
        for (double turn = 0; turn < 1.1; turn += 0.002)
            path.Plane(0)[At(0.3 * double.SinPi(turn)) * side + At(0.5 * double.CosPi(turn))]++;
        return BlurKernel.FromPicture(width > 50 ? path : path.Blurred(BlurKernel.Gaussian(0.5)));
    }

    private static Raster Shaken(Raster light, BlurKernel kernel) => light.Blurred(kernel).Shown().Grainy(_ => 1.5).InEightBits();

    private static void IsFound(BlurKernel actual, Raster photo)
    {
        BlurFinding finding = Restorer.FindBlur(photo);
        Assert.AreEqual(BlurVerdict.Found, finding.Verdict);
        Assert.IsFalse(finding.Varies);
        Expect.AtLeast(0.85, KernelShape.Likeness(actual, finding.Kernel));
    }

    private static Raster Night() =>
        Draw(Scene.Width, Scene.Height, 1, (x, y, _) =>
            MathF.Pow(Scene.At(x, y), 2.2f) / 10 + ((x + y / 60 * 17) % 70 == 30 && y % 60 == 25 ? 10 + x / 3 : 0)
        );

    /// <summary>Rows of dark signs, each made of a few of seven strokes.</summary>
    private static Raster Lettering() =>
        Draw(300, 260, 1, (column, row, _) =>
        {
            (int x, int y) = ((column + row / 4) / 2, (row + column / 9) / 2); // In italics, and photographed askew.
            (int across, int down) = (x % 23, y % 41);
            bool[] strokes =
            [
                across < 3 && down < 15,
                across < 3 && down is >= 12 and < 27,
                across is >= 12 and < 15 && down < 15,
                across is >= 12 and < 15 && down is >= 12 and < 27,
                .. new[] { 0, 12, 24 }.Select(top => across < 15 && down >= top && down < top + 3),
            ];
            int sign = new Random(x / 23 + 100 * (y / 41)).Next(128);
            return strokes.Where((_, stroke) => (sign >> stroke) % 2 == 1).Contains(true) ? 0.03f : 0.6f;
        }).Blurred(BlurKernel.Gaussian(0.5));

    [TestMethod]
    public void AShakeIsFoundAmongClippedLamps() => IsFound(Hook(15), Shaken(Night(), Hook(15)));

    [TestMethod]
    public void AShakeIsFoundInLettering() => IsFound(Hook(13), Shaken(Lettering(), Hook(13)));

    [TestMethod]
    public void AShakeIsFoundInVeryDarkData() => IsFound(Hook(13), Shaken(Scene.Light(), Hook(13)).Mapped(value => value / 16));

    [TestMethod]
    public void AWideDiscIsFoundUnderNoise() => IsFound(BlurKernel.Disc(10), Scene.Blurred(BlurKernel.Disc(10)).Noisy(2));

    [TestMethod]
    public void ALongShakeIsFound()
    {
        Raster leaves = FallenLeaves.Draw(640, 640, radius: 50);

        // Only along the streak, as a loop over the whole kernel would take long.
        BlurKernel hook = Hook(104);
        var lit = hook.Values.ToArray().Select((light, at) => (light, at)).Where(pixel => pixel.light > 0).ToArray();
        int From(int to, int offset) => Math.Clamp(to - offset + hook.Width / 2, 0, 639);
        IsFound(hook, Draw(640, 640, 1, (x, y, _) =>
            lit.Sum(pixel => pixel.light * leaves.At(From(x, pixel.at % hook.Width), From(y, pixel.at / hook.Width)))
        ).Noisy(1));
    }

    [TestMethod]
    public void SharpLampsLetteringAndSubjectsLookSharp()
    {
        Raster leaves = FallenLeaves.Draw(Scene.Width, Scene.Height, radius: 14),
            background = Scene.Blurred(BlurKernel.Disc(5)),
            subject = Draw(Scene.Width, Scene.Height, 1, (x, y, _) =>
                (x is > 70 and < 170 && y > 40 ? leaves : background).At(x, y)
            );
        foreach (Raster photo in new[] { Night().Shown(), Lettering().Shown(), subject })
            Assert.AreEqual(BlurVerdict.Sharp, Restorer.FindBlur(photo.Noisy(1)).Verdict);
    }

    [TestMethod]
    public void AFailureTellsItsCause()
    {
        Assert.AreEqual(BlurVerdict.TooPlain, Restorer.FindBlur(Flat(100, 100, 0.4f)).Verdict);
        Assert.AreEqual(BlurVerdict.TooPlain, Restorer.FindBlur(Coffee(40, 40)).Verdict);

        Raster blurred = FallenLeaves.Draw(200, 200, radius: 20).Blurred(Hook(25)).Noisy(2);
        BlurFinding tooNarrow = Restorer.FindBlur(blurred, new() { MaxSize = 5 });
        Assert.AreEqual(BlurVerdict.NotFound, tooNarrow.Verdict);
        Expect.Refusal("No blur was found", () => Restorer.UndoBlur(blurred, tooNarrow));
    }
}
