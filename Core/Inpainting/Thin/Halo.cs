using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Inpainting.Thin;

/// <summary>
/// JPEG smears a caption's colour past its outline, and so past an exact mask. Such a halo is not the user's to lose, but a fill
/// must not follow it. It shows as a tint that all of the rim has against what lies further out.
/// </summary>
internal static class Halo
{
    /// <summary>How far JPEG's halved chroma and ringing carry most of a mark, in pixels.</summary>
    private const int Width = 3;

    /// <summary>
    /// The mean tint must be visible, and this many standard errors, if this many pixels of the rim make one sample.
    /// </summary>
    private const float LeastTint = 2.5f / 255,
        LeastSignificance = 6,
        PixelsPerSample = 8;

    private const int ShortestRim = 200;

    /// <summary>Where there is one, makes it unknown and needed, though it is not painted.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Distrust(Canvas canvas, Matrix needed, Job job)
    {
        Matrix distances = Distances.To(needed, 1, job.Cancellation),
            beyond = canvas.Known.Clone();
        List<int> rim = [];
        for (int y = 0; y < needed.Rows; y++)
        {
            for (int x = 0; x < needed.Columns; x++)
            {
                if (distances[y, x] == 1 && beyond[y, x] != 0)
                    rim.Add(y * needed.Stride + x);
                if (distances[y, x] <= Width)
                    beyond[y, x] = 0;
            }
        }

        // A short rim tells too little, and dense damage leaves too little.
        if (rim.Count < ShortestRim || 3 * beyond.Mean() < canvas.Known.Mean())
            return;
        Planes expected = canvas.Colours.Clone();
        SmoothFill.Apply(expected, beyond, job);
        if (!Enumerable.Range(0, expected.Length).Any(channel => IsTinted(canvas.Colours[channel], expected[channel], rim)))
            return;
        for (int at = 0; at < beyond.All.Length; at++)
            (needed.All[at], canvas.Known.All[at]) = (needed.All[at] + canvas.Known.All[at] - beyond.All[at], beyond.All[at]);
        SmoothFill.Apply(canvas.Colours, beyond, job);
    }

    private static bool IsTinted(Matrix seen, Matrix expected, List<int> rim)
    {
        (double mean, double deviation) = rim.Select(at => seen.All[at] - expected.All[at]).MeanStandardDeviation();
        return Math.Abs(mean) > Math.Max(LeastTint, LeastSignificance * deviation * Math.Sqrt(PixelsPerSample / rim.Count));
    }
}
