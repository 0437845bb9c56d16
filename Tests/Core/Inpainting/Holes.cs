using PatchRestore.Execution;
using PatchRestore.Inpainting.Wide;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>What the tests of filling share.</summary>
internal static class Holes
{
    public static Mask Disc(this Raster picture, double radius) =>
        picture.Marks((x, y) => double.Hypot(x - picture.Width / 2, y - picture.Height / 2) < radius);

    /// <summary>Fills a hole that has first been painted over.</summary>
    public static Raster Healed(this Raster truth, Mask hole, double grain = 100) =>
        Restorer
            .Inpaint(truth.Painted(hole, 1, 0, 1), hole, new() { Adaptation = Adaptation.SimilarPatches, Grain = grain })
            .ToRaster();

    /// <summary>The root mean square of the steps between neighbours, in 8-bit grey levels.</summary>
    public static double Roughness(this Raster picture, Mask within) =>
        255
        * Math.Sqrt(
            Enumerable
                .Range(0, picture.Width * picture.Height)
                .Where(at => within[at % picture.Width, at / picture.Width])
                .Average(at => Math.Pow(picture.Plane(0)[at] - picture.Plane(0)[at - 1], 2))
        );

    /// <summary>Grey, under grain that is clumped like film's.</summary>
    public static Raster Film(int side) => Flat(side, side, 0.5f).Noisy(20).Blurred(BlurKernel.Gaussian(0.7));

    /// <summary>48 by 40 grey pixels, with a hole of 8 by 8 in the middle.</summary>
    public static TextureLevel Level(Func<int, int, float> grey)
    {
        (int X, int Y)[] places = [.. Enumerable.Range(0, 48 * 40).Select(at => (at % 48, at / 48))];
        byte[] known = Array.ConvertAll(places, at => at is ( >= 20 and < 28, >= 16 and < 24) ? (byte)0 : TextureLevel.Whole);
        return new(48, [.. places.SelectMany(at => new[] { grey(at.X, at.Y), 0, 0 })], known, new Job(1)) { Pivot = (24, 20) };
    }
}
