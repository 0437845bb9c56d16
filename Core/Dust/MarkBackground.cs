using MathNet.Numerics.Statistics;

namespace PatchRestore.Dust;

/// <summary>
/// Asks what a mark lies on. A hair falls anywhere, so the picture on its two sides is mostly alike. A highlight follows the rim
/// of a thing, and so has something else on each side.
/// </summary>
internal static class MarkBackground
{
    private const int Places = 12,
        Directions = 16;

    /// <summary>The background's unevenness, over the mark's contrast, that speaks neither for dust nor against it.</summary>
    private const float Neutral = 0.2f;

    /// <summary>What to add to a candidate's log odds.</summary>
    public static float Evidence(Candidate candidate, IImageSource photo)
    {
        if (!candidate.IsLong)
            return 0;
        float unevenness = candidate.Places(Places).Select(place => Around(candidate, photo, place).Unevenness).Median();
        return Math.Clamp(1.5f * MathF.Log(Neutral / unevenness), -3, 2.5f);
    }

    /// <summary>How far a candidate stands out, in the photo's values.</summary>
    public static float Contrast(Candidate candidate, IImageSource photo) =>
        candidate.Places(3).Max(place => Around(candidate, photo, place).Contrast);

    /// <summary>A place's contrast against a circle around it, and the circle's interquartile range over that.</summary>
    private static (float Contrast, float Unevenness) Around(Candidate candidate, IImageSource photo, (int X, int Y) place)
    {
        (int x, int y) = place;
        int radius = candidate.Width / 2 + 4 * (int)candidate.Scale;
        Region window = new Region(x, y, 1, 1).Grow(radius).Intersect(Region.Of(photo));
        Raster pixels = photo.Read(window);
        float Value(int column, int row)
        {
            int at = (Math.Clamp(row - window.Y, 0, window.Height - 1) * window.Width)
                + Math.Clamp(column - window.X, 0, window.Width - 1);
            return Enumerable.Range(0, pixels.Channels).Average(channel => pixels.Plane(channel)[at]);
        }

        float[] around =
        [
            .. from step in Enumerable.Range(0, Directions)
            let way = float.SinCosPi(2f * step / Directions)
            let spot = (X: x + (int)MathF.Round(radius * way.CosPi), Y: y + (int)MathF.Round(radius * way.SinPi))
            where !candidate.Touches(spot.X, spot.Y)
            select Value(spot.X, spot.Y),
        ];
        if (around.Length < Directions / 4)
            return (0, Neutral);
        float background = around.Median(),
            contrast = Enumerable.Range(0, 9).Max(at => Math.Abs(Value(x + at % 3 - 1, y + at / 3 - 1) - background));
        return (contrast, (around.InterquartileRange() + 1e-6f) / (contrast + 1e-6f));
    }
}
