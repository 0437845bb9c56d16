using System.Runtime.CompilerServices;
using MathNet.Numerics;
using PatchRestore.Execution;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Softness;

/// <summary>
/// Measures a mild blur. One small network judges each of many windows and says how much it counts, so that a sharp lamp does
/// not vouch for a soft face. Another reads the blur from their weighted means. Training/softness.py fits both.
/// </summary>
internal static class SoftnessEstimator
{
    private const int Side = WindowStatistics.Side,
        MostWindows = 192,
        Pools = 3;

    /// <summary>The user says that the photo is soft, and sharp parts are spared, so a miss costs far more than a try.</summary>
    private const double LeastChanceOfSoftParts = 0.03;

    /// <summary>Sharpening a photo unasked costs more than leaving it.</summary>
    private const double LeastChanceOfSoftThroughout = 0.8;

    /// <summary>In pixels.</summary>
    private static readonly (double Least, double Most) Sigmas = (0.5, 3.2),
        Radii = (1.2, 4.3);

    public static SoftnessFinding Run(IImageSource photo, Region area, Job job)
    {
        Matrix[] windows = Windows(photo, area, job);
        if (windows.Length == 0)
            return SoftnessFinding.TooSmall;
        float[] outputs = Judge(windows, job);
        double[] chances = Softmax(outputs[..3]);
        (double inParts, double throughout) = (chances[1], chances[2]);
        (float discOdds, float radius, float sigma, float upright, float slanted) =
            (outputs[3], outputs[4], outputs[5], outputs[6], outputs[7]);
        if (inParts + throughout < LeastChanceOfSoftParts)
            return SoftnessFinding.Sharp;
        bool isThroughout = throughout >= LeastChanceOfSoftThroughout;
        if (discOdds > 0)
            return SoftnessFinding.Disc(Between(Radii, radius), isThroughout);
        (double x, double y) = (Math.Tanh(upright) / 2, Math.Tanh(slanted) / 2);
        (double mean, double stretch) = (Between(Sigmas, sigma), Math.Exp(double.Hypot(x, y)));
        return SoftnessFinding.Gaussian(mean * stretch, mean / stretch, 90 * double.Atan2Pi(y, x), isThroughout);
    }

    /// <summary>
    /// The log odds of a photo that is soft nowhere, in parts and throughout, and of a disc. Then the disc's size, and the
    /// Gaussian's size and its stretch along the axes and the diagonals. Uses the windows up.
    /// </summary>
    public static float[] Judge(Matrix[] windows, Job job)
    {
        DenseNetwork network = DenseNetwork.Bundled("softness-window");
        float[][] judged = new float[windows.Length][];
        job.For(windows.Length, () => new Fft(Side, Side), (index, fft) =>
            judged[index] = network.Run(WindowStatistics.Of(windows[index], fft, job.WithThreads(1)))
        );

        // Each pool has a window's log weight, and then its values.
        int length = judged[0].Length / Pools;
        List<float> means = [];
        for (int first = 0; first < Pools * length; first += length)
        {
            double[] weights = Softmax([.. judged.Select(own => own[first])]);
            for (int value = first + 1; value < first + length; value++)
                means.Add((float)judged.Select((own, index) => weights[index] * own[value]).Sum());
        }
        return DenseNetwork.Bundled("softness-photo").Run([.. means]);
    }

    /// <summary>The opaque ones of an even grid, in grey. A small area borrows from around it, and its windows overlap.</summary>
    private static Matrix[] Windows(IImageSource photo, Region area, Job job)
    {
        area = area.Centre(Math.Max(area.Width, 2 * Side), Math.Max(area.Height, 2 * Side)).Intersect(Region.Of(photo));
        if (Math.Min(area.Width, area.Height) < Side)
            return [];
        double step = Math.Max(Side / 2, Math.Sqrt((double)area.Area / MostWindows));
        IEnumerable<int> Starts(int length)
        {
            int count = Math.Clamp((int)(length / step), 1, MostWindows);
            return Enumerable.Range(0, count).Select(index => (int)((length - Side) * (index + 0.5) / count));
        }
        Region[] places =
            [.. from y in Starts(area.Height) from x in Starts(area.Width) select new Region(area.X + x, area.Y + y, Side, Side)];
        Matrix[] windows = [.. job.Map(places, place => Grey(photo.Read(place))).OfType<Matrix>()];

        // A very dark picture, or few bits in a deep file, is brought to the range that the networks know.
        float brightest = windows.Select(window => window.Greatest()).DefaultIfEmpty().Max();
        if (brightest is > 1e-6f and < 0.5f)
            Array.ForEach(windows, window => Vectors.Scale(0.5f / brightest, window.All));
        return windows;
    }

    /// <summary>JPEG's luma, which it keeps best. Null if a pixel is transparent.</summary>
    [MethodImpl(Compile.Hot)]
    private static Matrix? Grey(Raster pixels)
    {
        if (pixels.Alpha.Contains(0))
            return null;
        ReadOnlySpan<float> shares = pixels.Channels switch
        {
            1 => [1],
            3 => [0.299f, 0.587f, 0.114f],
            _ => [0.2f, 0.3f, 0.1f, 0.4f],
        };
        var grey = new Matrix(Side, Side);
        for (int channel = 0; channel < shares.Length; channel++)
            Vectors.AddScaled(shares[channel], Matrix.From(pixels.Plane(channel), Side, Side).All, grey.All);
        return grey;
    }

    private static double[] Softmax(float[] logs)
    {
        float greatest = logs.Max();
        double sum = logs.Sum(log => Math.Exp(log - greatest));
        return Array.ConvertAll(logs, log => Math.Exp(log - greatest) / sum);
    }

    private static double Between((double Least, double Most) range, float output) =>
        range.Least * Math.Pow(range.Most / range.Least, SpecialFunctions.Logistic(output));
}
