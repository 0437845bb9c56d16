using PatchRestore.Deblurring.Estimation;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Numerics.Algebra;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>One kernel seldom holds for all of a photo.</summary>
[TestClass]
public class FinishTests
{
    private static readonly BlurKernel Shake = BlurKernel.Motion(11, 30);

    private static readonly Raster Truth = Coffee(260, 200),
        Shaken = Truth.Blurred(Shake).Noisy(2);

    [TestMethod]
    public void ASharpSubjectStaysWhileTheRestIsDeblurred()
    {
        Mask subject = Truth.Marks((x, _) => x < 110),
            rest = Truth.Marks((x, _) => x > 135);
        Raster sharp = Truth.Noisy(2),
            photo = Draw(260, 200, 3, (x, y, channel) => (subject[x, y] ? sharp : Shaken).At(x, y, channel)),
            finished = photo.Deblurred(Shake);
        Expect.AtLeast(34, finished.Psnr(photo, subject));
        Expect.AtMost(28, photo.Deblurred(Shake, new() { Finish = false }).Psnr(photo, subject));
        Expect.AtLeast(photo.Psnr(Truth, rest) + 1.5, finished.Psnr(Truth, rest));
    }

    [TestMethod]
    [DataRow(1f)]
    [DataRow(0f)]
    public void AThinLabelOnADefocusedPhotoStays(float ink)
    {
        static bool IsInk(int x, int y) =>
            x is > 60 and < 200 && y is >= 150 and <= 162 && (x % 9 is 0 or 5 || y % 6 == 0 && x % 9 < 5);
        var disc = BlurKernel.Disc(4);
        Raster photo = Truth.Blurred(disc).Noisy(2).Painted(Truth.Marks(IsInk), ink, ink, ink),
            restored = photo.Deblurred(disc);
        Mask above = Truth.Marks((_, y) => y < 130);
        Expect.AtLeast(24, restored.Psnr(photo, Truth.Marks((x, y) => x is > 58 and < 202 && y is > 148 and < 164)));
        Expect.AtLeast(photo.Psnr(Truth, above) + 0.5, restored.Psnr(Truth, above));
    }

    [TestMethod]
    public void AKernelOffItsPointMovesThePictureBackAndIsStillJudged()
    {
        var offCentre = KernelShape.AsKernel(Matrix.From(Shake.Values, Shake.Height, Shake.Width).Embed(0, 8, 17, 19));
        Assert.AreEqual((4, -3), KernelShape.Centred(offCentre).Shift);
        Mask inside = Truth.Marks((x, y) => x is > 15 and < 245 && y is > 15 and < 185);
        Raster moved = Truth.Blurred(offCentre).Noisy(2);
        Expect.AtLeast(Shaken.Deblurred(Shake).Psnr(Truth, inside) - 0.5, moved.Deblurred(offCentre).Psnr(Truth, inside));
        Assert.Contains("fits only", string.Join(' ', Restorer.Deblur(Truth.Noisy(2), offCentre).Assess().Notices));
    }

    [TestMethod]
    public void AKernelThatDoesNotFitIsSaidNotTo()
    {
        Assert.Contains("fits only", string.Join(' ', Restorer.Deblur(Truth.Noisy(2), Shake).Assess().Notices));
        Assert.IsEmpty(Restorer.Deblur(Shaken, Shake).Assess().Notices);
    }

    [TestMethod]
    public void APrintsBorderStaysAndThePictureIsAsWithoutIt()
    {
        var picture = new Region(20, 16, 260, 200);
        Raster print = Flat(300, 240, 0.95f, 0.95f, 0.95f).Noisy(1);
        print.Paste(Region.Of(print), Shaken, picture);
        Assert.AreEqual(picture.Grow(-1), PrintBorder.Inside(print));
        Assert.AreEqual(Region.Of(Shaken), PrintBorder.Inside(Shaken));

        Raster restored = print.Deblurred(Shake);
        Expect.Same(print.Read(new Region(0, 0, 300, 16)), restored.Read(new Region(0, 0, 300, 16)));
        Expect.Changed(print, restored);
        Expect.AtLeast(Shaken.Deblurred(Shake).Psnr(Truth) - 1, restored.Read(picture).Psnr(Truth));
    }

    [TestMethod]
    public void AJpegsBlocksAreNotRaised()
    {
        var disc = BlurKernel.Disc(3);
        Raster blocky = Truth.Blurred(disc).Noisy(2).Compressed(40);
        Expect.AtLeast(blocky.Deblurred(disc, new() { Noise = 1.8 }).Psnr(Truth) + 0.7, blocky.Deblurred(disc).Psnr(Truth));
    }

    [TestMethod]
    public void ACacheChangesNoPixelAndSparesTheMeasuring()
    {
        var options = new DeblurOptions { Area = new Region(100, 80, 40, 40), Cache = new() };
        var (first, second) = (new CountingPhoto(Shaken), new CountingPhoto(Shaken));
        Restorer.Deblur(first, Shake, options).Assess();
        Raster weaker = Restorer.Deblur(second, Shake, options with { Strength = 60 }).Read(options.Area.Value);
        Expect.Same(Shaken.Deblurred(Shake, options with { Strength = 60, Cache = null }).Read(options.Area.Value), weaker);
        Expect.AtMost(first.Pixels / 4, second.Pixels);
    }
}
