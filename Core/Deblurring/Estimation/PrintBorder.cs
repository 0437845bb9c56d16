using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using PatchRestore.Execution;

namespace PatchRestore.Deblurring.Estimation;

/// <summary>
/// Finds a print's border, a letterbox or a scanner's lid: even bands along the sides that end in sharp, straight edges. It was
/// added after the blur, so no kernel holds for it, and it hides the light that entered the picture from there.
/// </summary>
internal static class PrintBorder
{
    private const int Profiles = 40,
        LeastSide = 64,
        MostBands = 2; // A border may have a line round it.
    private const float EvenWithin = 10f / 255;

    /// <summary>
    /// A band is at most this share of the photo deep, and its edge askew by at most this slope: about a degree.
    /// </summary>
    private const float MostDepth = 0.3f,
        MostSlope = 0.02f;

    /// <summary>
    /// A sharp edge makes most of its rise in its first two pixels. A blurred one goes on rising as far as this.
    /// </summary>
    private const int Beyond = 6;

    /// <summary>The picture inside the border, or all of the photo.</summary>
    public static Region Inside(IImageSource photo)
    {
        Region inside = Region.Of(photo);
        for (int band = 0; band < MostBands && Math.Min(inside.Width, inside.Height) >= LeastSide; band++)
        {
            (int left, int right) = (Depth(isUpright: true, isFar: false), Depth(isUpright: true, isFar: true));
            (int top, int bottom) = (Depth(isUpright: false, isFar: false), Depth(isUpright: false, isFar: true));
            int Depth(bool isUpright, bool isFar) => BandDepth(photo, inside, isUpright, isFar);

            // One band alone may be a sky or a road, whose edge a shake along it has left sharp.
            if (new[] { left, right, top, bottom }.Count(depth => depth > 0) < 2)
                break;
            inside = Region.Between(inside.X + left, inside.Y + top, inside.Right - right, inside.Bottom - bottom);
        }
        return inside;
    }

    private static int BandDepth(IImageSource photo, Region frame, bool isUpright, bool isFar)
    {
        (int length, int extent) = isUpright ? (frame.Height, frame.Width) : (frame.Width, frame.Height);

        Raster Profile(int index, int depth)
        {
            int along = length * (2 * index + 1) / (2 * Profiles),
                start = isFar ? extent - depth : 0;
            return photo.Read(
                isUpright ? new(frame.X + start, frame.Y + along, depth, 1) : new(frame.X + along, frame.Y + start, 1, depth)
            );
        }

        Raster[] rim = [.. Enumerable.Range(0, Profiles).Select(index => Profile(index, 1))];
        float[] colour =
            [.. Enumerable.Range(0, rim[0].Channels).Select(own => rim.Select(pixel => pixel.Plane(own)[0]).Median())];
        if (rim.Count(pixel => Contrasts(pixel, colour, isFar)[0] < EvenWithin) < 0.8 * Profiles)
            return 0;

        // Profiles that run along the neighbouring bands, or into a part of the band's own colour, have no edge.
        (int Depth, bool IsSharp)? Edge(int index)
        {
            float[] contrasts = Contrasts(Profile(index, (int)(MostDepth * extent) + Beyond), colour, isFar);
            for (int depth = 1; depth + Beyond < contrasts.Length; depth++)
                if (Math.Min(contrasts[depth], contrasts[depth + 1]) >= 2 * EvenWithin)
                    return (depth, contrasts[depth + 1] - contrasts[Math.Max(0, depth - 2)] > 0.7f * contrasts[depth + Beyond]);
            return null;
        }
        if (Edge(Profiles / 3) is null && Edge(2 * Profiles / 3) is null)
            return 0;
        (int Depth, bool IsSharp)[] edges = [.. Enumerable.Range(0, Profiles).Select(Edge).OfType<(int, bool)>()];

        // Little but a caption may stand on the band.
        double nearest = edges.Select(edge => (double)edge.Depth).Quantile(0.25),
            slack = 1 + MostSlope * length;
        int[] straight = [.. edges.Where(edge => edge.IsSharp && Math.Abs(edge.Depth - nearest) <= slack).Select(e => e.Depth)];
        return straight.Length < 0.4 * Profiles ? 0 : (int)straight.Select(depth => (double)depth).Quantile(0.9) + 1;
    }

    /// <summary>How far each pixel of a line is from a colour, from the rim inwards.</summary>
    [MethodImpl(Compile.Hot)]
    private static float[] Contrasts(Raster line, float[] colour, bool isFar)
    {
        float[] contrasts = new float[line.Width * line.Height];
        for (int channel = 0; channel < colour.Length; channel++)
        {
            ReadOnlySpan<float> values = line.Plane(channel);
            for (int at = 0; at < values.Length; at++)
                contrasts[isFar ? ^(at + 1) : at] += Math.Abs(values[at] - colour[channel]) / colour.Length;
        }
        return contrasts;
    }
}
