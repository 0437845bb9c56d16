using CsCheck;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

[TestClass]
public class MaskTests
{
    private static readonly Gen<Mask> Specks = Gen.Select(
        Gen.Int[1, 200],
        Gen.Int[1, 150],
        Gen.Int[0, 12],
        Gen.Int,
        (width, height, count, seed) =>
        {
            var (mask, random) = (new Mask(width, height), new Random(seed));
            for (int i = 0; i < count; i++)
                mask[random.Next(width), random.Next(height)] = true;
            return mask;
        }
    );

    private static (int X, int Y)[] Marked(Mask mask) =>
        [
            .. Enumerable
                .Range(0, mask.Width * mask.Height)
                .Select(at => (X: at % mask.Width, Y: at / mask.Width))
                .Where(at => mask[at.X, at.Y]),
        ];

    [TestMethod]
    public void GrowingMarksExactlyThePixelsWithinTheDistance() =>
        Gen.Select(Specks, Gen.Int[0, 30])
            .Seeded(30, sample =>
            {
                (Mask mask, int pixels) = sample;
                (int X, int Y)[] specks = Marked(mask);
                Mask expected = Marks(mask.Width, mask.Height, (x, y) =>
                    specks.Any(at => (at.X - x) * (at.X - x) + (at.Y - y) * (at.Y - y) <= pixels * pixels)
                );
                CollectionAssert.AreEqual(Marked(expected), Marked(mask.Grow(pixels)));
            });

    [TestMethod]
    public void EachMarkLiesInExactlyOnePart() => Specks.Seeded(50, mask =>
        {
            List<Region> parts = mask.Parts(40);
            Assert.AreEqual(Marked(mask).Length, mask.Count);
            Assert.IsTrue(
                Marked(mask).All(at => parts.Count(part => !part.Intersect(new Region(at.X, at.Y, 1, 1)).IsEmpty) == 1)
            );
            Assert.IsTrue(parts.All(part => part.Width <= 40 && part.Height <= 40));
        });

    [TestMethod]
    [DataRow(1f, 1f, 1f)]
    [DataRow(0f, 0f, 1f)]
    [DataRow(0.3f, 0.1f, 0f)]
    [DataRow(0f, 0f, 0f)]
    public void MarksAreFoundInAnyColour(float red, float green, float blue)
    {
        float[] paint = [red, green, blue];
        Mask expected = Marks(20, 10, (x, y) => x > 2 * y);
        Raster onTransparency = Draw(
            20,
            10,
            3,
            (x, y, channel) => expected[x, y] ? paint[channel] : 1,
            (x, y) => expected[x, y] ? 0.4f : 0
        );
        CollectionAssert.AreEqual(Marked(expected), Marked(Mask.FromPicture(onTransparency)));
        CollectionAssert.AreEqual(
            paint.Max() > 0 ? Marked(expected) : [],
            Marked(Mask.FromPicture(Flat(20, 10, 0, 0, 0).Painted(expected, paint)))
        );
    }

    [TestMethod]
    public void TransparencyTakesInTheErasersRimButNotAVeil()
    {
        Raster layer = Draw(
            60,
            1,
            1,
            (_, _, _) => 1,
            (x, _) =>
                x switch
                {
                    < 5 => 0,
                    < 8 => 0.5f,
                    > 40 => 0.5f,
                    _ => 1,
                }
        );
        CollectionAssert.AreEqual(Marked(Marks(60, 1, (x, _) => x < 8)), Marked(Mask.FromTransparency(layer)));
    }
}
