using MathNet.Numerics.Statistics;
using PatchRestore.Camera;

namespace PatchRestore.Jpeg;

/// <summary>The quantisation step of each cosine, in grey levels.</summary>
internal sealed class StepTable
{
    // Annex K of ITU-T T.81. Most encoders write multiples of these, and the others something like them.
    private static readonly float[] StandardLuma =
        [
            16, 11, 10, 16, 24, 40, 51, 61,
            12, 12, 14, 19, 26, 58, 60, 55,
            14, 13, 16, 24, 40, 57, 69, 56,
            14, 17, 22, 29, 51, 87, 80, 62,
            18, 22, 37, 56, 68, 109, 103, 77,
            24, 35, 55, 64, 81, 104, 113, 92,
            49, 64, 78, 87, 103, 121, 120, 101,
            72, 92, 95, 98, 112, 100, 103, 99,
        ],
        StandardChroma =
        [
            17, 18, 24, 47, 99, 99, 99, 99,
            18, 21, 26, 66, 99, 99, 99, 99,
            24, 26, 56, 99, 99, 99, 99, 99,
            47, 66, 99, 99, 99, 99, 99, 99,
            .. Enumerable.Repeat(99f, BlockCosines.Count / 2),
        ];

    private readonly double scale;

    /// <summary>
    /// A cosine that was always rounded to zero shows no step. It gets the standard's, scaled as those like it are.
    /// </summary>
    private StepTable(float[] standard, int?[] measured, double usualScale)
    {
        int[] known = [.. Enumerable.Range(0, measured.Length).Where(cosine => measured[cosine] is not null)];
        double Scale(IEnumerable<int> cosines) =>
            cosines.Select(cosine => (double)measured[cosine]!.Value / standard[cosine]).DefaultIfEmpty(usualScale).Median();
        double ScaleNear(int cosine) => Scale(known.OrderBy(other => Math.Abs(standard[other] - standard[cosine])).Take(5));
        scale = Scale(known);
        Steps = [.. measured.Select((step, cosine) => step ?? (float)Math.Clamp(standard[cosine] * ScaleNear(cosine), 1, 255))];
    }

    public float[] Steps { get; }

    /// <summary>The mean logarithm of the steps of the six lowest cosines.</summary>
    public float Level => MeanLogarithm(0, 2);

    /// <summary>How much higher that is for the middle ones.</summary>
    public float Rise => MeanLogarithm(4, 6) - Level;

    /// <summary>The setting at which libjpeg writes steps like these.</summary>
    public int Quality => Math.Clamp((int)Math.Round(scale > 1 ? 50 / scale : 100 - 50 * scale), 1, 100);

    /// <summary>A quarter turn transposes the table.</summary>
    public static StepTable OfLuma(int?[] measured)
    {
        float[] turned = [.. StandardLuma.Select((_, at) => StandardLuma[at % Blocks.Side * Blocks.Side + at / Blocks.Side])];
        double Scatter(float[] standard) =>
            measured.Zip(
                standard, (step, usual) => step / usual
            ).OfType<float>().Select(ratio => Math.Log(ratio)).PopulationVariance();
        return new(Scatter(turned) < Scatter(StandardLuma) ? turned : StandardLuma, measured, usualScale: 1);
    }

    public static StepTable OfChroma(int?[] measured, StepTable luma) => new(StandardChroma, measured, luma.scale);

    /// <summary>The sum of a cosine's two frequencies.</summary>
    public static int Order(int cosine) => cosine / Blocks.Side + cosine % Blocks.Side;

    private float MeanLogarithm(int lowest, int highest) =>
        Steps.Where((_, cosine) => Order(cosine) >= lowest && Order(cosine) <= highest).Average(MathF.Log);
}
