using System.Numerics;
using MathNet.Numerics.Statistics;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust.Prints;

/// <summary>
/// What the decision is told of a candidate: its own look, its neighbours, and what the network cannot see, the rest of the
/// photo. Changing any of it calls for a new fit.
/// </summary>
internal sealed class PrintEvidence
{
    /// <summary>In cells. A long crack is cut at blocks of this side, and a neighbourhood is 3x3 of them.</summary>
    public const int Block = 32;

    /// <summary>The log odds above which candidates are tallied: all of them, and the likely ones.</summary>
    private static readonly float[] Levels = [float.MinValue, 1.5f];

    private readonly Matrix light,
        detail,
        texture;
    private readonly float[] scene;
    private readonly Dictionary<MarkKind, float[]> tallies;
    private readonly ILookup<(MarkKind, (int X, int Y)), Stretch> blocks;

    /// <param name="rgb">The whole reduced picture.</param>
    /// <param name="area">The part that was searched.</param>
    /// <param name="stretches">All that was found there.</param>
    public PrintEvidence(Matrix[] rgb, Region area, Stretch[] stretches)
    {
        light = ScanView.Brightness(rgb);
        detail = Resampling.Detail(light, Block / 4);
        texture = Resampling.LocalMean(detail.Map(Math.Abs), Block / 2);
        scene = [.. Scene(rgb), MathF.Log(area.Area) / 4];
        blocks = stretches.ToLookup(stretch => (stretch.Mark.Kind, stretch.Mark.Block(Block)));
        tallies = stretches.GroupBy(stretch => stretch.Mark.Kind).ToDictionary(kind => kind.Key, kind => Tallies([.. kind]));
    }

    /// <summary>Against the picture around it, and positive if it is brighter.</summary>
    public float Contrast(Stretch stretch) => Mean(detail, stretch);

    public float[] Of(Stretch stretch)
    {
        Candidate mark = stretch.Mark;
        Stretch[] neighbours =
        [
            .. mark.BlocksAround(Block)
                .SelectMany(block => blocks[(mark.Kind, block)])
                .Where(other => !ReferenceEquals(other.Whole, stretch.Whole)),
        ];
        return
        [
            mark.Kind == MarkKind.SensorSpot ? 1 : 0,
            mark.Odds,
            stretch.Peak,
            stretch.Whole.Peak,
            MathF.Log(stretch.Length),
            MathF.Log(mark.Width),
            MathF.Log(stretch.Whole.Cells.Length),
            MathF.Tanh(10 * Contrast(stretch)),
            Log(Mean(texture, stretch)),
            .. Levels.Select(level => float.LogP1(neighbours.Where(other => other.Mark.Odds > level).Sum(other => other.Length))),
            .. tallies[mark.Kind],
            .. scene,
        ];
    }

    /// <summary>At each level, their length in all, the blocks that they lie in, and the size of the largest.</summary>
    private static float[] Tallies(Stretch[] stretches) =>
        [
            .. from level in Levels
            let above = Array.FindAll(stretches, stretch => stretch.Mark.Odds > level)
            from tally in new[]
            {
                above.Sum(stretch => stretch.Length),
                above.DistinctBy(stretch => stretch.Mark.Block(2 * Block)).Count(),
                above.GroupBy(stretch => stretch.Whole).Select(whole => whole.Sum(piece => piece.Length)).DefaultIfEmpty().Max(),
            }
            select float.LogP1(tally),
        ];

    /// <summary>How many colours it has besides one tone, how dark and how bright it gets, and its texture.</summary>
    private float[] Scene(Matrix[] rgb)
    {
        (float Light, Complex Tint, float Texture)[] samples =
        [
            .. from y in Enumerable.Range(0, (light.Rows + 7) / 8)
            from x in Enumerable.Range(0, (light.Columns + 7) / 8)
            select Sample(8 * y, 8 * x),
        ];

        // In a print of one tone, the colour follows from the brightness.
        double[] strays =
        [
            .. from band in samples.GroupBy(sample => (int)(16 * sample.Light))
            let tone = new Complex(band.Select(own => own.Tint.Real).Median(), band.Select(own => own.Tint.Imaginary).Median())
            from sample in band
            select (sample.Tint - tone).Magnitude,
        ];
        float[] lights = [.. samples.Select(sample => sample.Light)];
        return
        [
            Log((float)strays.Quantile(0.5)),
            Log((float)strays.Quantile(0.9)),
            lights.Quantile(0.05),
            lights.Quantile(0.75),
            Log(samples.Select(sample => sample.Texture).Median()),
        ];

        (float, Complex, float) Sample(int y, int x) =>
            (light[y, x], new(rgb[0][y, x] - rgb[2][y, x], 2 * (rgb[1][y, x] - light[y, x])), texture[y, x]);
    }

    private static float Mean(Matrix plane, Stretch stretch) => stretch.Mark.Cells.Average(cell => plane[cell.Y, cell.X]);

    /// <summary>Differences of a grey level or two count alike.</summary>
    private static float Log(float difference) => MathF.Log(difference + 2f / byte.MaxValue);
}
