using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Deblurring.Estimation;

/// <summary>Chooses a part of a photo on which to try assumptions about its blur.</summary>
internal static class ContrastWindow
{
    private const int MostAcross = 4,
        Gap = 4; // Over which contrast is taken, so that noise counts for little.

    /// <summary>The square of a given side in an area that has most contrast. A smaller area borrows from around it.</summary>
    public static Region Of(IImageSource photo, Region area, int side, int leastSide, Job job)
    {
        area = area.Grow(Math.Max(0, leastSide - Math.Min(area.Width, area.Height)) / 2).Intersect(Region.Of(photo));
        (int width, int height) = (Math.Min(side, area.Width), Math.Min(side, area.Height));
        static IEnumerable<int> Starts(int length, int part)
        {
            int count = Math.Min(MostAcross, 1 + 2 * (length - part) / part);
            return Enumerable.Range(0, count).Select(i => (length - part) * (2 * i + 1) / (2 * count));
        }
        Region[] parts =
        [
            .. from y in Starts(area.Height, height)
            from x in Starts(area.Width, width)
            select new Region(area.X + x, area.Y + y, width, height),
        ];
        return parts.Length == 1
            ? parts[0]
            : parts.Zip(job.Map(parts, part => Contrast(photo.Read(part)))).MaxBy(pair => pair.Second).First;
    }

    [MethodImpl(Compile.Hot)]
    public static double Contrast(Raster pixels)
    {
        ReadOnlySpan<float> green = pixels.Plane(pixels.Channels / 3),
            alpha = pixels.Alpha;
        double sum = 0;
        for (int y = Gap, up = Gap * pixels.Width; y < pixels.Height; y += 2)
            for (int at = y * pixels.Width + Gap; at < (y + 1) * pixels.Width; at += 2)
                if (alpha.IsEmpty || alpha[at] * alpha[at - Gap] * alpha[at - up] > 0)
                    sum += Math.Abs(green[at] - green[at - Gap]) + Math.Abs(green[at] - green[at - up]);
        return sum;
    }
}
