using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Denoising;

/// <summary>
/// Hot pixels in a JPEG, whose halved chroma has smeared their colour over several pixels. Smearing keeps the sum of each
/// channel, so such a spot still adds up to one pure primary, which a star or a catchlight does not. Its luma stays within one
/// pixel.
/// </summary>
internal static class SmearedHotPixels
{
    /// <summary>How far the colour is smeared, in pixels. The square ring just beyond is the background.</summary>
    private const int Smear = 3,
        Ring = Smear + 1;

    /// <summary>The least that a primary exceeds the mean of the others by, beyond what it does in the background.</summary>
    private const float LeastExcess = 0.08f;

    /// <summary>The most that the ring's colour varies, and the luma two pixels away rises, as shares of the peak's.</summary>
    private const float MostUnrest = 0.45f,
        MostSpill = 0.25f;

    /// <summary>The most that the other channels gain or lose in all, as a share of the primary's gain.</summary>
    private const float MostImpurity = 0.4f;

    /// <summary>JPEG's weights of red, green and blue in the luma.</summary>
    private static readonly Vector3 LumaWeights = new(0.299f, 0.587f, 0.114f);

    /// <summary>For each radius, the 8 radius offsets on the outline of a square.</summary>
    private static readonly (int Across, int Down)[][] Squares = [.. Enumerable.Range(0, Ring + 1).Select(Outline)];

    /// <summary>Gives each spot the colour of its background, and its middle the brightness too.</summary>
    public static void Mend(Planes picture, Job job)
    {
        if (picture.Length != 3)
            return;
        Matrix[] rgb = picture.In(ColourSpace.Rgb);
        foreach (List<Spot> spots in job.Map([0, 1, 2], primary => Find(rgb, primary)))
            spots.ForEach(spot => Erase(rgb, spot));
    }

    [MethodImpl(Compile.Hot)]
    private static List<Spot> Find(Matrix[] rgb, int primary)
    {
        Matrix excess = rgb[primary].Blank();
        Vectors.Combine(-0.5f, rgb[(primary + 1) % 3].All, -0.5f, rgb[(primary + 2) % 3].All, excess.All);
        Vectors.AddScaled(1, rgb[primary].All, excess.All);
        List<Spot> spots = [];
        for (int y = Ring, stride = excess.Stride; y < excess.Rows - Ring; y++)
        {
            for (int left = Ring; left < excess.Columns - Ring; left += Vector<float>.Count)
            {
                [MethodImpl(Compile.Inline)]
                Vector<float> At(int offset) => new(excess.Run(y * stride + left + offset, Vector<float>.Count));
                Vector<float> across = Vector.MaxNative(At(-Ring), At(Ring)),
                    rise = At(0) - Vector.MaxNative(across, Vector.MaxNative(At(-Ring * stride), At(Ring * stride)));
                if (!Vector.GreaterThanAny(rise, new(LeastExcess * (1 - MostUnrest))))
                    continue;
                for (int x = left; x < Math.Min(left + Vector<float>.Count, excess.Columns - Ring); x++)
                    if (rise[x - left] > LeastExcess * (1 - MostUnrest) && Examine(rgb, excess, primary, x, y) is { } spot)
                        spots.Add(spot);
            }
        }
        return spots;
    }

    [MethodImpl(Compile.Hot)]
    private static Spot? Examine(Matrix[] rgb, Matrix excess, int primary, int x, int y)
    {
        float peak = excess[y, x],
            least = peak,
            most = float.MinValue;
        foreach ((int across, int down) in Squares[1])
            if (excess[y + down, x + across] > peak)
                return null;
        foreach ((int across, int down) in Squares[Ring])
            (least, most) = (Math.Min(least, excess[y + down, x + across]), Math.Max(most, excess[y + down, x + across]));
        float height = peak - (least + most) / 2;
        if (height < LeastExcess || (most - least) / 2 > MostUnrest * height)
            return null;

        // The smeared colour's peak may lie beside the hot pixel, which is the brightest one.
        Vector3 tint = Tint(Mean(rgb, x, y, Ring));
        (int middleX, int middleY) = (x, y);
        foreach ((int across, int down) in Squares[1])
            if (Luma(Colour(rgb, x + across, y + down)) > Luma(Colour(rgb, middleX, middleY)))
                (middleX, middleY) = (x + across, y + down);
        float background = Luma(Mean(rgb, middleX, middleY, 2)),
            lumaHeight = Luma(Colour(rgb, middleX, middleY)) - background;
        if (lumaHeight <= 0 || background - Luma(Mean(rgb, middleX, middleY, Smear)) > MostSpill * lumaHeight)
            return null;

        float lumaGain = lumaHeight + 8 * (Luma(Mean(rgb, middleX, middleY, 1)) - background);
        Vector3 gain = new Vector3(lumaGain) + Tint(Colour(rgb, x, y)) - tint;
        for (int radius = 1; radius <= Smear; radius++)
            gain += 8 * radius * (Tint(Mean(rgb, x, y, radius)) - tint);
        float impurity = Math.Max(Math.Abs(gain[(primary + 1) % 3]), Math.Abs(gain[(primary + 2) % 3]));
        return impurity < MostImpurity * gain[primary] ? new(x, y, tint, middleX, middleY, background) : null;
    }

    private static void Erase(Matrix[] rgb, Spot spot)
    {
        for (int y = spot.Y - Smear; y <= spot.Y + Smear; y++)
        {
            for (int x = spot.X - Smear; x <= spot.X + Smear; x++)
            {
                bool isMiddle = Math.Max(Math.Abs(x - spot.MiddleX), Math.Abs(y - spot.MiddleY)) <= 1;
                Vector3 colour = spot.Tint + new Vector3(isMiddle ? spot.Background : Luma(Colour(rgb, x, y)));
                (rgb[0][y, x], rgb[1][y, x], rgb[2][y, x]) = (colour.X, colour.Y, colour.Z);
            }
        }
    }

    private static (int, int)[] Outline(int radius) =>
        [
            .. Enumerable
                .Range(-radius, 2 * radius)
                .SelectMany(at => new[] { (at, -radius), (radius, at), (-at, radius), (-radius, -at) }),
        ];

    [MethodImpl(Compile.Hot)]
    private static Vector3 Mean(Matrix[] rgb, int x, int y, int radius)
    {
        Vector3 sum = default;
        foreach ((int across, int down) in Squares[radius])
            sum += Colour(rgb, x + across, y + down);
        return sum / (8 * radius);
    }

    private static Vector3 Colour(Matrix[] rgb, int x, int y) => new(rgb[0][y, x], rgb[1][y, x], rgb[2][y, x]);

    private static float Luma(Vector3 colour) => Vector3.Dot(colour, LumaWeights);

    private static Vector3 Tint(Vector3 colour) => colour - new Vector3(Luma(colour));

    private readonly record struct Spot(int X, int Y, Vector3 Tint, int MiddleX, int MiddleY, float Background);
}
