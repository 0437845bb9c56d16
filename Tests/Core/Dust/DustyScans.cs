namespace PatchRestore.Tests;

/// <summary>A soft, grainy picture, and marks to lay on it.</summary>
internal static class DustyScans
{
    public static readonly (int X, int Y)[] Specks = [(20, 18), (62, 25), (105, 14), (30, 70), (108, 78), (75, 84)];

    public static Raster Clean(int width = 128, int height = 96) =>
        Pictures
            .Draw(width, height, 3, (x, y, channel) => 0.5f + 0.06f * (1 - channel) + 0.12f * MathF.Sin(x / 23f + y / 31f))
            .Noisy(3);

    public static Mask Discs(this Raster picture, double radius, params (int X, int Y)[] centres) =>
        picture.Marks((x, y) => centres.Any(centre => double.Hypot(x - centre.X, y - centre.Y) <= radius));

    /// <summary>The specks, and a curled hair.</summary>
    public static Mask Dust(this Raster picture)
    {
        Mask dust = picture.Discs(1.5, Specks);
        for (double t = 0; t < 1; t += 0.005)
            dust[(int)(48 + 40 * t), (int)(52 + 7 * Math.Sin(6 * t))] = true;
        return dust;
    }

    public static Raster Marked(this Raster picture, Mask marks, float level) => picture.Painted(marks, level, level, level);

    /// <summary>Lays a colour over a picture, with an opacity for each pixel.</summary>
    public static Raster Veiled(this Raster picture, float level, Func<int, int, double> opacity) =>
        Pictures.Draw(picture.Width, picture.Height, picture.Channels, (x, y, channel) =>
            float.Lerp(picture.At(x, y, channel), level, (float)opacity(x, y))
        );

    /// <summary>The share of some marks' contrast that is still there.</summary>
    public static double Left(Mask marks, Raster clean, Raster damaged, Raster result)
    {
        return Error(result) / Error(damaged);

        double Error(Raster picture) =>
            Enumerable
                .Range(0, clean.Width * clean.Height)
                .Where(at => marks[at % clean.Width, at / clean.Width])
                .Sum(at => Math.Abs(picture.Plane(0)[at] - clean.Plane(0)[at]));
    }

    public static string Notices(Raster picture, DustOptions options = null) =>
        string.Join(' ', Restorer.RemoveDust(picture, options).Assess().Notices);

    /// <summary>The share of another mask's pixels that this one marks.</summary>
    public static double Covers(this Mask found, Mask truth) => (double)truth.Where((x, y) => found[x, y]).Count / truth.Count;

    public static void AssertFinds(Mask truth, Mask found)
    {
        Expect.AtLeast(0.97, found.Covers(truth), "The share found");
        Assert.AreEqual(1, truth.Grow(3).Covers(found), "Something else was marked.");
    }

    public static void AssertSame(Mask expected, Mask actual)
    {
        Assert.AreEqual(expected.Count, actual.Count);
        Assert.AreEqual(1, actual.Covers(expected));
    }
}
