using PatchRestore.Execution;
using PatchRestore.Inpainting;
using PatchRestore.Inpainting.Wide;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>Where the texture of a wide hole comes from.</summary>
[TestClass]
public class SourceTests
{
    private const int Side = 240;

    /// <summary>Of one tone, and rough only left of the middle.</summary>
    private static readonly Raster HalfRough =
        Flat(Side, Side, 0.5f).Noisy(20).Painted(Marks(Side, Side, (x, _) => x >= 120), 0.5f);

    private static readonly Mask Hole = HalfRough.Disc(28);

    private static Raster Filled(Raster photo, InpaintOptions options, Mask hole = null) =>
        Restorer.Inpaint(photo, hole ?? Hole, options).ToRaster();

    [TestMethod]
    public void TheTextureComesFromTheChosenSide()
    {
        Expect.AtMost(2, Filled(HalfRough, new() { TakeFrom = SourceDirection.Right }).Roughness(HalfRough.Disc(22)));
        Expect.AtLeast(15, Filled(HalfRough, new() { TakeFrom = SourceDirection.Left }).Roughness(Hole.Where((x, _) => x > 130)));
        Expect.AtMost(2, Filled(HalfRough.Turned(), new() { TakeFrom = SourceDirection.Below }).Roughness(HalfRough.Disc(22)));
    }

    [TestMethod]
    public void AMarkedSourceMayLieFarAway()
    {
        Mask corner = HalfRough.Marks((x, y) => x < 30 && y < 30);
        Raster photo = HalfRough.Painted(corner.Invert(), 0.5f);
        Expect.AtMost(1, Filled(photo, new()).Roughness(Hole));
        Expect.AtLeast(15, Filled(photo, new() { Source = corner }).Roughness(Hole));
    }

    [TestMethod]
    public void TheTextureComesFromAroundThePoint()
    {
        Raster photo = HalfRough.Painted(HalfRough.Marks((x, y) => x > 50 || y > 50), 0.5f);
        Expect.AtLeast(15, Filled(photo, new() { SourcePoint = (25, 25), SourceDistance = 25 }).Roughness(Hole));
        Expect.AtMost(2, Filled(HalfRough, new() { SourcePoint = (220, 20) }).Roughness(HalfRough.Disc(22)));
        Expect.AtLeast(5, Filled(HalfRough, new() { SourcePoint = (120, 120) }).Roughness(Hole), "A point in the hole:");
        Expect.Refusal("240,7, lies outside", () => Filled(photo, new() { SourcePoint = (240, 7) }));
        Expect.Refusal("too small", () => Filled(photo, new() { SourcePoint = (120, 120), SourceDistance = 20 }));
    }

    [TestMethod]
    public void ALargeSourceServesWhereverTheHoleIs()
    {
        Raster photo = Flat(360, 400, 0.5f).Noisy(20);
        var options = new InpaintOptions { Source = photo.Marks((x, _) => x < 100), Adaptation = Adaptation.None };
        for (int column = 200; column < 330; column += 6)
        {
            Mask hole = photo.Marks((x, y) => Math.Abs(x - column) < 25 && Math.Abs(y - 200) < 25);
            Expect.AtLeast(15, Filled(photo, options, hole).Roughness(hole), $"At {column}:");
        }
    }

    [TestMethod]
    public void WhatLiesBetweenAHoleAndItsSourceCostsNothing()
    {
        long WindowArea(int side)
        {
            var photo = new Raster(side, side, 1);
            Mask hole = photo.Marks((x, y) => x > side - 40 && y > side - 40);
            var source = new SourceChoice(hole, new() { Source = photo.Marks((x, y) => x < 60 && y < 60) });
            var layout = new HoleLayout(hole, CancellationToken.None);
            return new Collage(photo, new(layout, layout.WideParts[0], source, new Job(1)), source, new Job(1)).Window.Area;
        }
        Assert.AreEqual(WindowArea(200), WindowArea(900));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    [DataRow(2)]
    public void WhatLiesOutsideTheSourceAndFarFromTheHoleHasNoEffect(int choice)
    {
        // Wide, with a thin tail that bends, so that its bounds hold pixels far from it.
        Raster photo = Coffee(Side, Side);
        Mask hole = photo.Marks((x, y) => double.Hypot(x - 70, y - 70) < 36 || (x == 70 && y > 70) || (y == 230 && x > 70)),
            band = photo.Marks((_, y) => y < 106),
            source = choice == 0 ? band : choice == 1 ? photo.Marks((x, _) => x < 110) : hole.Grow(25);
        InpaintOptions options =
            choice == 0 ? new() { Source = band }
            : choice == 1 ? new() { Source = source, TakeFrom = SourceDirection.AboveAndBelow }
            : new() { SourceDistance = 25 };
        Mask beyond = source.Invert().Except(hole.Grow(40));
        Expect.Same(Filled(photo, options, hole).Painted(beyond, 1, 0, 1), Filled(photo.Painted(beyond, 1, 0, 1), options, hole));
    }

    [TestMethod]
    public void ASourceThatCannotServeIsRefusedInWords()
    {
        Expect.Refusal("source is empty", () => Filled(HalfRough, new() { Source = Hole }));
        Expect.Refusal("too small", () => Filled(HalfRough, new() { Source = HalfRough.Marks((x, _) => x < 5) }));
        Expect.Refusal("too small", () => Filled(HalfRough, new() { SourceDistance = 3 }));
        Expect.Refusal("source is 4x4", () => Filled(HalfRough, new() { Source = new Mask(4, 4) }));
        Expect.Refusal("direction", () => Filled(HalfRough, new() { TakeFrom = (SourceDirection)9 }));
        Mask atTheEdge = HalfRough.Marks((x, y) => x < 50 && y is > 80 and < 140);
        Expect.Refusal("another direction", () => Filled(HalfRough, new() { TakeFrom = SourceDirection.Left }, atTheEdge));
    }

    [TestMethod]
    public void AViewIsTheLevelWarpedAboutItsPivot()
    {
        TextureLevel ramp = Holes.Level((x, y) => x + 100 * y);
        Assert.AreEqual(41 + 100 * 8, Warp.All[1].Of(ramp, new Job(1)).Pixel(6, 8)[0]);
        Assert.AreEqual(9.5 + 100 * 10.3, Warp.All[2].Of(ramp, new Job(1)).Pixel(6, 8)[0], 0.11);
        Assert.IsFalse(Warp.All[3].Of(ramp, new Job(1)).MayCopy(24, 20), "The hole is no source in a view either.");
    }

    [TestMethod]
    public void OneHalfOfASymmetricShapeIsMirroredIntoTheOther()
    {
        // Chevrons that point up. The mask hides all that slope to the right.
        Raster truth = Draw(200, 200, 1, (x, y, _) => x < 170 && (y - Math.Abs(x - 100) + 200) % 24 < 12 ? 0.8f : 0.2f).Noisy(2);
        Mask hole = truth.Marks((x, y) => x is > 106 and < 164 && y is > 70 and < 130),
            left = truth.Marks((x, _) => x < 96);
        Expect.AtLeast(14, Filled(truth, new() { Source = left }, hole).Psnr(truth, hole));
    }
}
