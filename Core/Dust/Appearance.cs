using System.Numerics;
using MathNet.Numerics.Statistics;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust;

/// <summary>What the decision is told of a candidate, and of the photo. Changing any of it calls for a new fit.</summary>
/// <param name="IsBright">Whether it is brighter than its surroundings.</param>
/// <param name="Values">The measurements.</param>
internal sealed record Appearance(bool IsBright, float[] Values)
{
    /// <summary>The network's odds, the shape, and the picture in it, on its rim and further out.</summary>
    public static Appearance Of(Candidate mark, CancellationToken cancellation)
    {
        int reach = 6 + mark.Width / 2;
        Region frame = mark.View.Frame,
            window = mark.Bounds.Grow(reach).Intersect(frame);
        Matrix[] rgb = mark.View.Read(window, null, cancellation);
        Matrix light = ScanView.Brightness(rgb),
            distances = Distances.To(mark.Shape(window), cancellation: cancellation);
        Zone own = new(rgb, light, distances, -1, 0),
            rim = new(rgb, light, distances, 0, 2),
            around = new(rgb, light, distances, 3, reach);
        float ground = around.Light(0.5),
            contrast = Math.Max(own.Light(1) - ground, ground - own.Light(0)) + 0.01f;
        float[] values =
        [
            .. Enum.GetValues<MarkKind>().Select(kind => kind == mark.Kind ? 1f : 0),
            .. new[] { mark.Own, mark.Whole }.SelectMany(odds => new[] { MathF.Log(odds.Count), odds.Mean, odds.Peak }),
            mark.IsDust && mark.View.Scale > 1 ? 1 : 0,
            MathF.Log(mark.Width),
            .. Spread(mark.Cells),
            (float)mark.Bounds.Y / frame.Height,
            (float)window.Area / mark.Bounds.Grow(reach).Area,
            ground,
            own.Light(1),
            own.Light(0.5) - ground,
            MathF.Log(contrast),
            .. new[] { rim.Light(0.2), rim.Light(0.5), rim.Light(0.8) }
                .Select(level => MathF.Tanh(3 * (level - ground) / contrast)),
            .. new[] { around.Light(0.75) - around.Light(0.25), around.Light(0.98) - ground, ground - around.Light(0.02) }
                .Select(Log),
            .. new[] { own.Roughness, rim.Roughness, around.Roughness, own.Tint.Magnitude, around.Tint.Magnitude }.Select(Log),
            Log((own.Tint - around.Tint).Magnitude),
        ];
        return new(own.Light(1) - ground > ground - own.Light(0), values);
    }

    /// <summary>Its colours, its brightness, its grain and its texture, and how much of it is searched.</summary>
    public static float[] Of(ScanView view, Region area, CancellationToken cancellation)
    {
        Zone[] blocks =
        [
            .. from cell in view.Frame.Split(Math.Min(12, view.Frame.Width), Math.Min(12, view.Frame.Height))
            let rgb = view.Read(cell.Centre(16, 16).Intersect(cell), null, cancellation)
            select new Zone(rgb, ScanView.Brightness(rgb), rgb[0].Blank(), -1, 0),
        ];
        double[] lights = [.. blocks.Select(block => (double)block.Light(0.5))],
            roughness = [.. blocks.Select(block => block.Roughness)];
        Complex tint = blocks.Aggregate(Complex.Zero, (sum, block) => sum + block.Tint) / blocks.Length;

        // In a print of one tone, the colour follows the brightness.
        double middle = lights.Average(),
            spread = lights.Sum(light => (light - middle) * (light - middle)) + 1e-6;
        Complex slope = blocks.Aggregate(Complex.Zero, (sum, block) => sum + block.Tint * (block.Light(0.5) - middle)) / spread;
        return
        [
            Log(blocks.Select(block => (block.Tint - tint - slope * (block.Light(0.5) - middle)).Magnitude).Quantile(0.8)),
            (float)tint.Real,
            (float)lights.Median(),
            (float)lights.Quantile(0.1),
            Log(blocks.Average(block => (block.Tint - tint).Magnitude)),
            Log(roughness.Quantile(0.2)),
            Log(roughness.Average()),
            (float)Math.Log(Math.Clamp(view.Frame.Area / 1e6, 0.01, 3)),
            (float)Math.Sqrt((double)area.Area / view.Frame.Area),
        ];
    }

    /// <summary>Differences of under a grey level count alike.</summary>
    private static float Log(double difference) => (float)Math.Log(difference + 1.0 / byte.MaxValue);

    private static float Log(float difference) => Log((double)difference);

    /// <summary>The logarithms of the variances along and across it, and how well it lines up with the frame.</summary>
    private static float[] Spread((int X, int Y)[] cells)
    {
        var middle = new Complex(cells.Average(cell => cell.X), cells.Average(cell => cell.Y));
        (double total, Complex stretch) = (0, 0);
        foreach ((int x, int y) in cells)
        {
            Complex offset = new Complex(x, y) - middle;
            total += (offset * Complex.Conjugate(offset)).Real / cells.Length;
            stretch += offset * offset / cells.Length;
        }
        return
        [
            (float)Math.Log(total + stretch.Magnitude + 0.5),
            (float)Math.Log(total - stretch.Magnitude + 0.5),
            (float)(Math.Abs(stretch.Real) / (total + 0.5)),
        ];
    }

    /// <summary>The pixels within a range of distances.</summary>
    private sealed class Zone
    {
        private readonly List<float> lights = [];

        public Zone(Matrix[] rgb, Matrix light, Matrix distances, float beyond, float upTo)
        {
            for (int y = 0; y < light.Rows; y++)
            {
                for (int x = 0; x < light.Columns; x++)
                {
                    if (distances[y, x] <= beyond || distances[y, x] > upTo)
                        continue;
                    float own = light[y, x];
                    lights.Add(own);
                    Roughness += Math.Abs(own - light[y, Math.Max(0, x - 1)]) + Math.Abs(own - light[Math.Max(0, y - 1), x]);
                    Tint += new Complex(rgb[0][y, x] - rgb[2][y, x], 2 * (rgb[1][y, x] - own));
                }
            }
            if (lights.Count == 0)
                lights.Add((float)light.Mean());
            lights.Sort();
            (Roughness, Tint) = (Roughness / lights.Count, Tint / lights.Count);
        }

        /// <summary>The mean step from a pixel to its neighbours.</summary>
        public double Roughness { get; }

        /// <summary>The mean colour: red against blue, and green against both.</summary>
        public Complex Tint { get; }

        public float Light(double quantile) => lights[(int)Math.Round(quantile * (lights.Count - 1))];
    }
}
