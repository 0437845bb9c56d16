using static MathNet.Numerics.SpecialFunctions;

namespace PatchRestore.Dust.Decision;

/// <summary>
/// What the decision is told of all the candidates of one kind, and of the photo. Damage comes in numbers and is spread over the
/// frame, where stars keep to the sky and letters to the page. Changing any of this calls for a new fit.
/// </summary>
/// <param name="Typical">The kind's spread and its mean look, which are told of each mark too.</param>
/// <param name="Context">All else.</param>
internal sealed record PhotoEvidence(float[] Typical, float[] Context)
{
    /// <summary>Marks count by the squares that they occupy, this many across, so that a hedge does not swell them.</summary>
    private const int Steps = 12;

    /// <summary>In pixels. Hardly any photo that the decision was fitted on is larger.</summary>
    private const int LargestArea = 2_000_000;

    /// <summary>The log odds at which they are counted.</summary>
    private static readonly float[] Levels = [-0.8f, 0.7f, 1.7f, 3.2f];

    public float[] All => [.. Typical, .. Context];

    /// <param name="own">The candidates of the kind. There is at least one.</param>
    /// <param name="others">Those of the network's other kind.</param>
    /// <param name="area">The part of the picture that was searched.</param>
    /// <param name="frame">The whole picture.</param>
    /// <param name="scene">What the photo shows.</param>
    public static PhotoEvidence Of(Stretch[] own, Stretch[] others, Region area, Region frame, Scene scene)
    {
        int side = Math.Max(MarkNetwork.Cell, (int)Math.Sqrt(area.Area / (Steps * Steps)));
        float[] weights = Array.ConvertAll(own, stretch => (float)Logistic(stretch.Mark.Odds - Stretch.Plain));
        float[] typical =
        [
            .. Spread(own),
            .. own[0].Look.Select((_, at) => own.Zip(weights, (it, weight) => weight * it.Look[at]).Sum() / weights.Sum()),
        ];
        float[] context =
        [
            .. Levels.Select(level => float.LogP1(own.Where(it => it.Mark.Odds > level).Sum(it => it.Mark.Length))),
            .. Spread(others),
            .. Coverage(own, weights, area, scene),
            .. scene.Evidence,
            MathF.Log(Math.Min(area.Area, LargestArea)),
            (float)area.Area / frame.Area,
        ];
        return new(typical, context);

        IEnumerable<float> Spread(Stretch[] marks)
        {
            float[] best = [.. marks.GroupBy(it => it.Mark.Block(side), (_, square) => square.Max(it => it.Mark.Odds))];
            return Levels.Select(level => float.LogP1(best.Sum(odds => (float)Logistic(2 * (odds - level)))));
        }
    }

    /// <summary>
    /// The widest band of the area that has no marks, how unlikely that is if they fell anywhere, and the darkest and the
    /// brightest parts of the photo that they lie on.
    /// </summary>
    private static float[] Coverage(Stretch[] marks, float[] weights, Region area, Scene scene)
    {
        (int X, int Y)[] places = Array.ConvertAll(marks, stretch => stretch.Mark.Places(1).Single());
        float[] grounds = Quantiles(marks.Select(stretch => scene.ShareBelow(stretch.Around.Ground)));
        float gap = Math.Max(
            WidestGap(places.Select(place => (place.X - area.X + 0.5f) / area.Width)),
            WidestGap(places.Select(place => (place.Y - area.Y + 0.5f) / area.Height))
        );
        return [gap, float.LogP1(weights.Sum() * gap * gap), grounds[1], grounds[^2]];

        // The two ends are joined, so that the margins round a cluster count as one band.
        float WidestGap(IEnumerable<float> shares)
        {
            float[] steps = Quantiles(shares);
            return steps.Zip([.. steps[1..], steps[0] + 1], (before, after) => after - before).Max();
        }

        // At even steps of the weight, so that a stray mark counts for little.
        float[] Quantiles(IEnumerable<float> values)
        {
            float sum = 0;
            (float Value, float Below)[] sorted = [.. values.Zip(weights).Order().Select(it => (it.First, sum += it.Second))];
            return [.. Enumerable.Range(0, Steps).Select(at => sorted.First(it => it.Below * Steps >= sum * (at + 0.5f)).Value)];
        }
    }
}
