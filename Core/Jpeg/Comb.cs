using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Jpeg;

/// <summary>
/// Quantised values crowd round the multiples of their step, so their histogram is a comb (Fan and de Queiroz 2003).
/// </summary>
/// <param name="Step">In grey levels, or null if no comb stands out.</param>
/// <param name="Evidence">The log-likelihood ratio of that comb against a smooth histogram, or 0.</param>
internal readonly record struct Comb(int? Step, float Evidence)
{
    private const int BinsPerLevel = 4,
        LargestValue = 1024,
        LargestStep = 255;

    /// <summary>The evidence that one of some thousand tried combs hardly reaches by chance.</summary>
    private const float LeastEvidence = 9;

    /// <summary>The logarithm of the share of values that clipping or editing has moved off the comb.</summary>
    private const float Outlying = -3.5f;

    /// <summary>A step this many times another is not that one mismeasured, but an earlier compression's.</summary>
    public const float Coarser = 1.6f;

    /// <summary>A tooth's standard deviation, in grey levels: from rounding alone, to that of clipping.</summary>
    private static readonly float[] ToothWidths = [0.35f, 0.6f, 1, 1.7f, 3, 5, 8, 13];

    /// <summary>The comb of one column of cosines. Of two, it is the coarser, which did more harm.</summary>
    public static Comb Of(IEnumerable<Matrix> cosines, int cosine)
    {
        Matrix histogram = Histogram(cosines, cosine);
        int largest = histogram.Columns == 0 ? 0 : Math.Min(LargestStep, (int)histogram[0, histogram.Columns - 1] + 1);
        Comb best = Best(histogram, 2, largest);
        return best.Step is { } step && Best(histogram, (int)MathF.Ceiling(Coarser * step), largest) is { Step: not null } earlier
            ? earlier
            : best;
    }

    [MethodImpl(Compile.Hot)]
    private static Comb Best(Matrix histogram, int leastStep, int mostStep)
    {
        Comb best = default;
        for (int step = leastStep; step <= mostStep; step++)
            foreach (float width in ToothWidths)
                if (5 * width <= step && LikelihoodRatio(histogram, step, width) is >= LeastEvidence and var evidence)
                    best = evidence > best.Evidence ? new(step, evidence) : best;
        return best;
    }

    /// <summary>Two rows: the magnitudes that occur, and how often.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix Histogram(IEnumerable<Matrix> cosines, int cosine)
    {
        Span<int> counts = stackalloc int[BinsPerLevel * LargestValue + 1];
        foreach (Matrix blocks in cosines)
            for (int block = 0; block < blocks.Rows; block++)
                counts[Math.Min(counts.Length - 1, (int)(BinsPerLevel * Math.Abs(blocks[block, cosine]) + 0.5f))]++;
        var histogram = new Matrix(2, counts.Length - counts.Count(0));
        for (int bin = 0, column = 0; column < histogram.Columns; bin++)
            if (counts[bin] > 0)
                (histogram[0, column], histogram[1, column++]) = ((float)bin / BinsPerLevel, counts[bin]);
        return histogram;
    }

    [MethodImpl(Compile.Hot)]
    private static float LikelihoodRatio(Matrix histogram, float step, float width)
    {
        Span<Vector<float>> values = Vectors.Of(histogram.Band(0, 1)),
            counts = Vectors.Of(histogram.Band(1, 1));
        Vector<float> peak = new(MathF.Log(step / (width * MathF.Sqrt(2 * MathF.PI)))),
            sum = default;
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> tooth = Vector.Floor(values[i] * (1 / step) + new Vector<float>(0.5f)),
                miss = (values[i] - tooth * step) * (1 / width),
                ratio = Vector.MaxNative(peak - 0.5f * miss * miss, new(Outlying));

            // Any picture's cosines crowd round zero, so that tooth can only count against the comb.
            sum += counts[i] * Vector.MinNative(ratio, tooth * peak);
        }
        return Vector.Sum(sum);
    }
}
