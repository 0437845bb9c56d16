using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust.Scratches;

/// <summary>
/// Finds the scratches that grit leaves on a moving film: straight, along one side of the frame, and right across it. They can be
/// too faint to see in any one place, so a Hough transform sums the evidence along each such line.
/// </summary>
internal static class ScratchSearch
{
    /// <summary>The film may lie askew in the scanner by 2 degrees.</summary>
    private const float Steepest = 0.035f;

    /// <summary>In a shorter frame, in pixels, too many things reach from edge to edge.</summary>
    private const int Shortest = 256;

    /// <summary>The mean vote, from -1 to 1, at which a line is examined.</summary>
    private const float LeastVote = 0.1f;

    private const int MostExamined = 32;

    /// <summary>The lines that pass through an area, and may be scratches.</summary>
    public static TransportScratch[] Find(ScanView view, Region area, Job job) =>
        [.. Along(view, area, isVertical: false, job), .. Along(view, area, isVertical: true, job)];

    private static IEnumerable<TransportScratch> Along(ScanView view, Region area, bool isVertical, Job job)
    {
        Region frame = view.Frame;
        int length = isVertical ? frame.Height : frame.Width,
            gap = Math.Clamp(length / 600, 4, 9); // From a scratch's middle to the picture beside it, in pixels.
        Region near = area.Grow((int)(Steepest * length) + 4 * gap).Intersect(frame),
            band = isVertical ? near with { Y = 0, Height = length } : near with { X = 0, Width = length };
        if (length < Shortest || Math.Min(band.Width, band.Height) < 8 * gap)
            return [];
        var strips = new StripMeans(view, band, isVertical, job);
        return job.Map([true, false], Fits).SelectMany(found => found.OfType<TransportScratch>());

        TransportScratch?[] Fits(bool isBright) =>
            Array.ConvertAll(
                Peaks(strips, Votes(strips.Light, gap, isBright), gap, job.Cancellation),
                line => ScratchFit.Of(strips, line, gap, isBright)
            );
    }

    /// <summary>How far each place stands out from both its sides, so that an edge gets no vote.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Votes(Matrix light, int gap, bool isBright)
    {
        Matrix votes = light.Blank();
        float scale = (isBright ? 1 : -1) / ScratchFit.LeastOpacity; // Any ridge that can be seen has its whole vote.
        for (int strip = 0; strip < light.Rows; strip++)
        {
            Span<float> row = light.Row(strip),
                own = votes.Row(strip);
            for (int at = gap + 1; at < row.Length - gap - 1; at++)
            {
                float middle = row[at] / 2 + (row[at - 1] + row[at + 1]) / 4,
                    before = (row[at - gap] + row[at - gap - 1]) / 2,
                    after = (row[at + gap] + row[at + gap + 1]) / 2;
                own[at] = Math.Clamp(Math.Min(scale * (middle - before), scale * (middle - after)), -1, 1);
            }
        }
        return votes;
    }

    /// <summary>The lines with the most votes, each well apart from the others in the middle of the film.</summary>
    [MethodImpl(Compile.Hot)]
    private static FilmLine[] Peaks(StripMeans strips, Matrix votes, int gap, CancellationToken cancellation)
    {
        int breadth = votes.Columns,
            mostDrift = (int)(Steepest * strips.Length);
        Matrix sums = new(1, breadth),
            padded = votes.Embed(0, mostDrift, votes.Rows, sums.Stride + 2 * mostDrift);
        var best = new (float Votes, int Drift)[breadth];
        for (int drift = -mostDrift; drift <= mostDrift; drift += gap / 4)
        {
            cancellation.ThrowIfCancellationRequested();
            sums.All.Clear();
            var line = FilmLine.Through(strips.Start + mostDrift, drift, strips.Length);
            for (int strip = 0; strip < strips.Count; strip++)
            {
                int shift = (int)MathF.Round(strips.Crossing(line, strip));
                Vectors.AddScaled(1f / strips.Count, padded.Row(strip).Slice(shift, sums.Stride), sums.All);
            }
            for (int at = 0; at < breadth; at++)
                if (sums[0, at] > best[at].Votes)
                    best[at] = (sums[0, at], drift);
        }
        List<int> peaks = [];
        foreach (int at in Enumerable.Range(0, breadth).Where(at => best[at].Votes > LeastVote).OrderBy(at => -best[at].Votes))
            if (peaks.Count < MostExamined && peaks.TrueForAll(peak => Math.Abs(peak - at) > 2 * gap))
                peaks.Add(at);
        return [.. peaks.Select(at => FilmLine.Through(strips.Start + at, best[at].Drift, strips.Length))];
    }
}
