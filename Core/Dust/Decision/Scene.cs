using System.Numerics;
using MathNet.Numerics.Statistics;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust.Decision;

/// <summary>What the whole photo shows, which tells a page, a night sky, an old print and a camera's colours apart.</summary>
internal sealed class Scene
{
    private const int Samples = 6000;

    /// <summary>What is narrower than about twice this many cells is detail.</summary>
    private const int DetailRadius = 8;

    private readonly Matrix texture;
    private readonly float[] lights;

    /// <param name="rgb">The reduced picture.</param>
    public Scene(Matrix[] rgb)
    {
        Matrix light = ScanView.Brightness(rgb),
            detail = Resampling.Detail(light, DetailRadius);
        texture = Resampling.LocalMean(detail.Map(Math.Abs), 2 * DetailRadius);
        int step = 1 + (int)Math.Sqrt(light.Rows * light.Columns / Samples);
        (int X, int Y)[] places =
        [
            .. from y in Enumerable.Range(0, (light.Rows + step - 1) / step)
            from x in Enumerable.Range(0, (light.Columns + step - 1) / step)
            select (step * x, step * y),
        ];
        lights = [.. Sampled(light).Order()];

        // In a print of one tone, the colour follows from the brightness.
        float[] strays =
        [
            .. from band in places.GroupBy(at => (int)(16 * light[at.Y, at.X]), Tint)
            let tone = new Complex(band.Select(tint => tint.Real).Median(), band.Select(tint => tint.Imaginary).Median())
            from tint in band
            select (float)(tint - tone).Magnitude,
        ];
        Evidence =
        [
            MarkEvidence.Log(strays.Percentile(50)),
            MarkEvidence.Log(strays.Percentile(90)),
            lights.Percentile(5),
            lights.Percentile(25),
            lights.Percentile(50),
            lights.Percentile(90),
            MarkEvidence.Log(Sampled(texture).Median()),
            MarkEvidence.Log(Math.Max(0, -Sampled(detail).Percentile(2))),
            MarkEvidence.Log(Math.Max(0, Sampled(detail).Percentile(98))),
        ];

        IEnumerable<float> Sampled(Matrix plane) => places.Select(at => plane[at.Y, at.X]);
        Complex Tint((int X, int Y) at) =>
            new(rgb[0][at.Y, at.X] - rgb[2][at.Y, at.X], 2 * (rgb[1][at.Y, at.X] - light[at.Y, at.X]));
    }

    /// <summary>Its colours besides one tone, its brightness, its texture, and its darkest and brightest detail.</summary>
    public float[] Evidence { get; }

    /// <summary>The mean size of the detail near a cell.</summary>
    public float TextureAt(int x, int y) => texture[Math.Min(y, texture.Rows - 1), Math.Min(x, texture.Columns - 1)];

    /// <summary>The share of the photo that is darker than a level.</summary>
    public float ShareBelow(float light) => (float)Math.Abs(Array.BinarySearch(lights, light)) / lights.Length;
}
