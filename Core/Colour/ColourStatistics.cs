using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;

namespace PatchRestore.Colour;

/// <summary>
/// What the network is told of a photo, exactly as Training/colour/inputs.py measures it. The whole and its centre are measured
/// alike, so that a frame can be told from the picture.
/// </summary>
internal static class ColourStatistics
{
    /// <summary>Neighbours lie this far apart, since the training's grid is that much coarser.</summary>
    private const int Lag = 3;

    private const int FewestSamples = 500;

    /// <summary>The share of the width and height that the inner ellipse spans. Few frames reach into it.</summary>
    private const double Centre = 0.76;

    /// <summary>Under a logarithm: about a grey level.</summary>
    private const float Floor = 0.004f;

    private static readonly double[] Levels = [0.002, 0.01, 0.04, 0.15, 0.5, 0.85, 0.96, 0.99, 0.998],
        Bands = [0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1],
        Spread = [0.03, 0.5, 0.97];

    /// <summary>Null if too little of the photo is opaque.</summary>
    public static float[]? Of(Vector3?[] samples)
    {
        const int Side = ColourSamples.Side;
        Part whole = new(),
            centre = new();
        for (int y = 0; y < Side - Lag; y++)
        {
            for (int x = 0; x < Side - Lag; x++)
            {
                if (samples[y * Side + x] is not { } colour || samples[(y + Lag) * Side + x + Lag] is not { } neighbour)
                    continue;
                whole.Add(colour, neighbour - colour);
                if (double.Hypot(2 * x + 1 - Side, 2 * y + 1 - Side) < Centre * Side)
                    centre.Add(colour, neighbour - colour);
            }
        }
        return centre.Colours.Count < FewestSamples ? null : [.. Measure(whole), .. Measure(centre)];
    }

    private static float[] Measure(Part part)
    {
        (Vector3[] colours, Vector3[] steps) = ([.. part.Colours], [.. part.Steps]);
        Vector3[] opponents = Array.ConvertAll(colours, Opponents),
            stepSizes = Array.ConvertAll(steps, step => Vector3.Abs(Opponents(step)));
        Array.Sort(Array.ConvertAll(opponents, colour => colour.X), opponents);
        Vector3[][] bands = [.. Bands.Zip(Bands[1..], (from, to) => opponents[Rank(from, opponents)..Rank(to, opponents)])];
        Vector3[] spreads = Array.ConvertAll(bands, band => Logarithm(Vector3.SquareRoot(Moments(Centred(band)).Squares)));
        return
        [
            .. ByAxis(Array.ConvertAll(Ranked(colours, Levels), Opponents)),
            .. Ranked(colours, colour => Math.Min(colour.X, Math.Min(colour.Y, colour.Z)), Spread),
            .. Ranked(colours, colour => Math.Max(colour.X, Math.Max(colour.Y, colour.Z)), Spread),
            .. Ranked(opponents, colour => colour.Y, Spread),
            .. Ranked(opponents, colour => colour.Z, Spread),
            .. ByAxis(Array.ConvertAll(bands, Mean)),
            .. ByAxis(spreads).Skip(bands.Length),
            .. ByAxis(Array.ConvertAll(Ranked(stepSizes, Spread[1..]), Logarithm)),
            .. Shape(Centred(colours)),
            .. Shape(steps),
        ];
    }

    /// <summary>
    /// How far each channel varies, and how little each goes with the next. A faded dye varies less, and one tone is a line.
    /// </summary>
    private static IEnumerable<float> Shape(Vector3[] deviations)
    {
        (Vector3 squares, Vector3 products) = Moments(deviations);
        var least = new Vector3(Floor * Floor);
        var sizes = Vector3.SquareRoot(squares + least);
        Vector3 correlations = (products + least) / (sizes * Following(sizes));
        return [.. ByAxis([Opponents(Vector3.Log(sizes))]), .. ByAxis([Logarithm(Vector3.One - correlations)])];
    }

    /// <summary>Brightness, red less blue, and green less both.</summary>
    private static Vector3 Opponents(Vector3 rgb) => new((rgb.X + rgb.Y + rgb.Z) / 3, rgb.X - rgb.Z, rgb.Y - (rgb.X + rgb.Z) / 2);

    private static Vector3 Following(Vector3 rgb) => new(rgb.Y, rgb.Z, rgb.X);

    private static Vector3 Logarithm(Vector3 values) => Vector3.Log(values + new Vector3(Floor));

    private static IEnumerable<float> ByAxis(Vector3[] values) =>
        Enumerable.Range(0, 3).SelectMany(axis => values.Select(value => value[axis]));

    private static int Rank(double share, Array values) => (int)(share * values.Length);

    private static float[] Ranked(Vector3[] samples, Converter<Vector3, float> measure, double[] shares)
    {
        float[] values = Array.ConvertAll(samples, measure);
        Array.Sort(values);
        return Array.ConvertAll(shares, share => values[Rank(share, values)]);
    }

    /// <summary>Each axis is ranked by itself.</summary>
    private static Vector3[] Ranked(Vector3[] samples, double[] shares) =>
        [
            .. Ranked(samples, sample => sample.X, shares)
                .Zip(Ranked(samples, sample => sample.Y, shares), Ranked(samples, sample => sample.Z, shares))
                .Select(ranked => new Vector3(ranked.First, ranked.Second, ranked.Third)),
        ];

    private static Vector3 Mean(Vector3[] values) => values.Aggregate(Vector3.Add) / values.Length;

    private static Vector3[] Centred(Vector3[] values)
    {
        Vector3 mean = Mean(values);
        return Array.ConvertAll(values, value => value - mean);
    }

    /// <summary>The mean of each axis squared, and of its product with the next.</summary>
    [MethodImpl(Compile.Hot)]
    private static (Vector3 Squares, Vector3 Products) Moments(Vector3[] values)
    {
        (Vector3 squares, Vector3 products) = (Vector3.Zero, Vector3.Zero);
        foreach (Vector3 value in values)
            (squares, products) = (squares + value * value, products + value * Following(value));
        return (squares / values.Length, products / values.Length);
    }

    /// <summary>Some samples, and the step from each to its neighbour.</summary>
    private sealed class Part
    {
        public List<Vector3> Colours { get; } = [];

        public List<Vector3> Steps { get; } = [];

        public void Add(Vector3 colour, Vector3 step)
        {
            Colours.Add(colour);
            Steps.Add(step);
        }
    }
}
