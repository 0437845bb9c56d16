using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Inpainting.Wide;

/// <summary>
/// The first guess at the coarsest scale: ring by ring from the rim inwards, each pixel is copied from the place whose
/// surroundings match what is settled so far. A smooth guess would hold mixed colours, and draw in whatever happens to have them.
/// </summary>
internal static class RimFirstFill
{
    private const int Reach = TextureLevel.Reach,
        Radius = 20;

    /// <summary>The seed raises the cost of each source by up to this share.</summary>
    private const float Variety = 0.5f;

    /// <summary>A pixel with no source within reach keeps its value.</summary>
    public static void Apply(TextureLevel level, Matrix depths, Matrix handicaps, LineGuide? lines, int seed, Job job)
    {
        Region area = level.Area;
        var rings = Enumerable
            .Range(0, (int)area.Area)
            .Select(at => (X: area.X + at % area.Width, Y: area.Y + at / area.Width))
            .Where(at => level.IsUnknown(at.X, at.Y))
            .GroupBy(at => (int)depths[at.Y - area.Y, at.X - area.X])
            .OrderBy(ring => ring.Key);
        foreach (IGrouping<int, (int X, int Y)> ring in rings)
        {
            (int X, int Y)[] pixels = [.. ring];
            job.For(pixels.Length, index => Copy(level, depths, handicaps, pixels[index].X, pixels[index].Y, seed));
            lines?.Draw();
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void Copy(TextureLevel level, Matrix depths, Matrix handicaps, int x, int y, int seed)
    {
        Region area = level.Area,
            patch = new Region(x, y, 1, 1).Grow(Reach).Intersect(area),
            nearby = new Region(x, y, 1, 1).Grow(Radius).Intersect(level.Centres);
        Span<int> settled = stackalloc int[(int)patch.Area];
        int count = 0;
        for (int row = patch.Y; row < patch.Bottom; row++)
            for (int column = patch.X; column < patch.Right; column++)
                if (depths[row - area.Y, column - area.X] < (int)depths[y - area.Y, x - area.X])
                    settled[count++] = (row * level.Width + column) * level.Channels;

        (float[] values, float least, int bestX, int bestY) = (level.Pixels, float.MaxValue, x, y);
        for (int row = nearby.Y; row < nearby.Bottom; row++)
        {
            for (int column = nearby.X; column < nearby.Right; column++)
            {
                if (!level.IsSource(column, row))
                    continue;
                int shift = ((row - y) * level.Width + column - x) * level.Channels;
                float luck = 1 + Variety * SplitMix.Of(seed, row * level.Width + column, 0) / int.MaxValue,
                    factor = luck * Match.Remoteness(column - x, row - y),
                    cost = handicaps[row, column];
                for (int index = 0; index < count && factor * cost < least; index++)
                    for (int at = settled[index]; at < settled[index] + level.Channels; at++)
                        cost += (values[at] - values[at + shift]) * (values[at] - values[at + shift]);
                if (factor * cost < least)
                    (least, bestX, bestY) = (factor * cost, column, row);
            }
        }
        level.Pixel(bestX, bestY).CopyTo(level.Pixel(x, y));
    }
}
