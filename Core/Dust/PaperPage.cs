using MathNet.Numerics.Statistics;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Dust;

/// <summary>
/// Tells a page from a photo. A page is flat, light paper nearly all over, with more thin dark strokes than dust accounts for.
/// There a lone dot can be a decimal point, and nothing near it need say so.
/// </summary>
internal static class PaperPage
{
    /// <summary>Half the width of the widest stroke, in pixels.</summary>
    private const int Stroke = 8;

    /// <summary>Paper is lighter than this, and its interdecile range within a window is under this share of its level.</summary>
    private const float LeastPaper = 0.45f,
        MostUnevenness = 0.12f;

    /// <summary>Ink is darker than its paper by this share.</summary>
    private const float InkContrast = 0.25f;

    /// <summary>The share of a page's windows that are paper, and of its pixels that are ink.</summary>
    private const double LeastPaperShare = 0.75,
        LeastInkShare = 0.004;

    /// <summary>Even a very dusty scan has less of its area covered.</summary>
    private const double MostDustShare = 0.025;

    public static bool Explains(Candidate[] candidates, PhotoSample sample, Job job)
    {
        (int X, int Y)[]?[] inks = job.Map(sample.Windows, window => WorkspacePool.Lend(workspace => Ink(window, workspace)));
        if (inks.Count(ink => ink is not null) < LeastPaperShare * inks.Length)
            return false;
        HashSet<(int X, int Y)> dust =
        [
            .. candidates
                .Where(mark => mark is { IsBrightDust: false, IsDoubtful: false, Scale: 1 })
                .SelectMany(mark => mark.Cells),
        ];
        (int X, int Y)[] dark = [.. inks.SelectMany(ink => ink ?? [])];
        int strokes = dark.Count(pixel => !dust.Contains(pixel));
        long area = sample.Windows.Sum(window => window.Place.Area);
        return dark.Length > MostDustShare * area || (2 * strokes > dark.Length && strokes > LeastInkShare * area);
    }

    /// <summary>The dark pixels of a window, or null if it is not paper.</summary>
    private static (int X, int Y)[]? Ink(Canvas window, Workspace workspace)
    {
        Region place = window.Place;
        var light = new Matrix(place.Height, place.Width, workspace);
        bool isInks = window.Colours.Length == 4;
        light.All.Fill(isInks ? 1 : 0);
        for (int channel = 0; channel < window.Colours.Length; channel++)
        {
            float weight = isInks ? (channel == 3 ? -1 : -1f / 3) : 1f / window.Colours.Length;
            Vectors.AddScaled(weight, window.Colours[channel].All, light.All);
        }
        Matrix depths = Morphology.Pits(light, Stroke);
        IEnumerable<(int X, int Y)> Pixels(int step) =>
            from y in Enumerable.Range(0, (place.Height + step - 1) / step)
            from x in Enumerable.Range(0, (place.Width + step - 1) / step)
            select (step * x, step * y);

        float[] paper = [.. Pixels(Stroke).Select(at => light[at.Y, at.X] + depths[at.Y, at.X])];
        float level = paper.Median();
        if (level < LeastPaper || paper.Percentile(90) - paper.Percentile(10) > MostUnevenness * level)
            return null;
        float least = InkContrast * level;
        return [.. Pixels(1).Where(at => depths[at.Y, at.X] > least).Select(at => (place.X + at.X, place.Y + at.Y))];
    }
}
