using MathNet.Numerics.Statistics;
using PatchRestore.Dust.Decision;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust.Scratches;

/// <summary>
/// Measures a line as a veil of white or black: an opacity for each distance from its middle, times a strength that changes
/// slowly along it. Each figure is a median over the strips, so the things that the line crosses do not count.
/// </summary>
internal sealed class ScratchFit(StripMeans strips, FilmLine line, int gap, bool isBright)
{
    /// <summary>A veil cannot be measured where the picture is nearer than this to its colour.</summary>
    private const float LeastHeadroom = 0.08f;

    /// <summary>A fainter veil cannot be seen.</summary>
    public const float LeastOpacity = 0.02f;

    /// <summary>The profile ends where it falls below this share of its peak.</summary>
    private const float Tail = 0.06f;

    /// <summary>The strength is a running median over this many strips on each side.</summary>
    private const int Smoothing = 6;

    /// <summary>Null if the line is too faint to measure.</summary>
    public static TransportScratch? Of(StripMeans strips, FilmLine rough, int gap, bool isBright)
    {
        float middle = rough.Across(strips.Length / 2f),
            drift = rough.Slope * strips.Length,
            step = gap / 8f;
        IEnumerable<ScratchFit> nearby =
            from shift in Enumerable.Range(-3, 7)
            from turn in Enumerable.Range(-4, 9)
            let tried = FilmLine.Through(middle + shift * step, drift + turn * step, strips.Length)
            select new ScratchFit(strips, tried, gap, isBright);
        return nearby.MaxBy(fit => fit.Sharpness())!.Measure();
    }

    private IEnumerable<int> All => Enumerable.Range(0, strips.Count);

    /// <summary>The square root keeps the few strong things that the line crosses from pulling it aside.</summary>
    private float Sharpness() =>
        All.Select(strip => (isBright ? 1 : -1) * (2 * Light(strip, 0) - Light(strip, -gap / 2f) - Light(strip, gap / 2f)))
            .Sum(height => MathF.CopySign(MathF.Sqrt(Math.Abs(height)), height));

    private TransportScratch? Measure()
    {
        float?[] peaks = [.. All.Select(strip => Opacity(strips.Light, strip, 0))];
        float[] seen = [.. peaks.OfType<float>()];
        float peak = seen.Median();
        if (seen.Length < strips.Count / 3 || peak < LeastOpacity)
            return null;

        float[] strengths = [.. All.Select(strip => Math.Clamp(MedianAround(strip, Smoothing) / peak, 0, 2))];
        int reach = 3 * gap / 2,
            before = Extent(-1),
            after = Extent(1);
        float[] backgrounds = [.. All.Select(strip => Background(strips.Light, strip, 0))],
            tints = [.. strips.Channels.Take(3).Select(plane => Usual(plane, 0))];

        // Sharpening leaves a ridge beside a horizon or a border, but then the two sides differ by more than it stands out.
        float height = All.Select(strip => Math.Abs(Light(strip, 0) - backgrounds[strip])).Median(),
            step = All.Select(strip => Background(strips.Light, strip, gap) - Background(strips.Light, strip, -gap)).Median();
        return new TransportScratch(strips.IsVertical, line, isBright, strips.Strip, strengths, Profiles())
        {
            Opacity = peak,
            Look =
            [
                isBright ? 1 : 0,
                MathF.Log(peak),
                MarkEvidence.Log(seen.InterquartileRange()),
                MathF.Log(seen.Length),
                (float)All.Count(strip => MedianAround(strip, Smoothing / 3) > peak / 3) / strips.Count,
                (float)(before + after) / gap,
                MathF.Tanh((tints.Max() - tints.Min()) / peak),
                MarkEvidence.Log(Math.Abs(step)) - MarkEvidence.Log(height),
                MarkEvidence.Log(backgrounds.Percentile(90) - backgrounds.Percentile(10)),
            ],
        };

        float MedianAround(int strip, int strides) =>
            peaks.Take(Math.Max(0, strip - strides)..(strip + strides + 1)).OfType<float>().DefaultIfEmpty(peak).Median();

        int Extent(int way) =>
            Enumerable.Range(1, reach - 1).TakeWhile(far => Usual(strips.Light, way * far) > Tail * peak).Count() + 1;

        float[][] Profiles() =>
            Array.ConvertAll<Matrix, float[]>(strips.Channels, plane =>
                [.. Enumerable.Range(-reach, 2 * reach + 1).Select(at => at >= -before && at <= after ? Usual(plane, at) : 0)]
            );
    }

    private float Usual(Matrix plane, int distance) =>
        All.Select(strip => Opacity(plane, strip, distance)).OfType<float>().DefaultIfEmpty(0).Median();

    private float? Opacity(Matrix plane, int strip, int distance)
    {
        float background = Background(plane, strip, distance),
            headroom = isBright ? 1 - background : background;
        return headroom < LeastHeadroom ? null : (isBright ? 1 : -1) * (Value(plane, strip, distance) - background) / headroom;
    }

    /// <summary>What lies under the line, interpolated between its two sides.</summary>
    private float Background(Matrix plane, int strip, int distance)
    {
        float before = (Value(plane, strip, -gap - 1) + Value(plane, strip, -gap - 2)) / 2,
            after = (Value(plane, strip, gap + 1) + Value(plane, strip, gap + 2)) / 2;
        return float.Lerp(before, after, 0.5f + distance / (2 * gap + 3f));
    }

    private float Light(int strip, float distance) => Value(strips.Light, strip, distance);

    private float Value(Matrix plane, int strip, float distance) =>
        TransportScratch.Interpolate(plane.Row(strip), strips.Crossing(line, strip) + distance);
}
