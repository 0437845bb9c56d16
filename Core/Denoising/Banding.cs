using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Denoising;

/// <summary>
/// A sensor's stripes: an offset of each whole row, or of each column. The step from one row to the next is then the same all
/// across the photo, and unlike the scene's, which the lens has blurred, it tends to be taken back by the next step.
/// </summary>
/// <param name="IsTurned">Whether they are columns.</param>
/// <param name="Offsets">For each channel and row.</param>
internal sealed record Banding(bool IsTurned, float[][] Offsets)
{
    private const int StripCount = 4,
        StripWidth = 96,
        LeastSide = 64,
        TrialRows = 384;

    /// <summary>
    /// The share of a step's variance that the strips must have in common, and that the next step must take back.
    /// </summary>
    private const double LeastShared = 0.6,
        LeastTakenBack = 0.2;

    /// <summary>In standard deviations. A larger step is the scene's.</summary>
    private const float Outlying = 3.5f;

    /// <summary>A median of magnitudes over the standard deviation.</summary>
    private const float MedianShare = 0.6745f;

    /// <summary>Those of the rows and those of the columns, as far as the photo has any.</summary>
    /// <param name="photo">The picture.</param>
    /// <param name="noise">The sigma of its pixels. No sensor's stripes are much stronger.</param>
    /// <param name="job">Where to run.</param>
    public static IEnumerable<Banding> In(IImageSource photo, float noise, Job job)
    {
        Region frame = Region.Of(photo);
        foreach (bool isTurned in Math.Min(photo.Width, photo.Height) < LeastSide ? [] : new[] { false, true })
        {
            Region trial = frame.Centre(isTurned ? TrialRows : frame.Width, isTurned ? frame.Height : TrialRows).Intersect(frame);
            Planes[] some = PhotoStrips.Of(photo, trial, isTurned, StripCount, StripWidth, job);
            if (!AreStripes(Steps(some, some[0].Length / 3, noise, job), noise))
                continue;
            Planes[] all = PhotoStrips.Of(photo, frame, isTurned, StripCount, StripWidth, job);
            yield return new(isTurned, [.. all[0].Select((_, channel) => Integrate(Steps(all, channel, noise, job)))]);
        }
    }

    /// <summary>From a canvas in R, G and B, which has been multiplied by a gain.</summary>
    [MethodImpl(Compile.Hot)]
    public void Subtract(Canvas canvas, float gain)
    {
        (Region seen, Region place) = (canvas.Seen, canvas.Place);
        foreach ((Matrix plane, float[] offsets) in canvas.Colours.Zip(Offsets))
            for (int y = seen.Y; y < seen.Bottom; y++)
                for (int x = seen.X; x < seen.Right; x++)
                    if (plane[y - place.Y, x - place.X] is > 0 and var value && value < gain)
                        plane[y - place.Y, x - place.X] -= gain * offsets[IsTurned ? x : y];
    }

    /// <summary>For each strip, the step down to each row: Huber's mean, in which the scene's edges count little.</summary>
    private static float[][] Steps(Planes[] strips, int channel, float noise, Job job) =>
        job.Map(strips, [MethodImpl(Compile.Hot)] (strip) =>
        {
            Matrix plane = strip[channel];
            float[] steps = new float[plane.Rows];
            for (int y = 1; y < plane.Rows; y++)
            {
                for (int round = 0; round < 3; round++)
                {
                    (float pull, float limit) = (0, round == 0 ? 1 : 2 * noise);
                    for (int x = 0; x < plane.Columns; x++)
                        pull += Math.Clamp(plane[y, x] - plane[y - 1, x] - steps[y], -limit, limit);
                    steps[y] += pull / plane.Columns;
                }
            }
            return steps;
        });

    private static float Spread(IEnumerable<float> values) => values.Select(Math.Abs).Median() / MedianShare;

    /// <summary>The strips' median step at each row, and the sigmas of that and of a single strip's error.</summary>
    private static (float[] Steps, float Spread, float Error) Shared(float[][] strips)
    {
        float[] shared = [.. strips[0].Select((_, row) => strips.Select(strip => strip[row]).Median())];
        float error = Spread(strips.SelectMany((strip, index) => strip.Zip(strips[(index + 2) % StripCount], (a, b) => a - b)));
        return (shared, Spread(shared), error / MathF.Sqrt(2));
    }

    private static bool AreStripes(float[][] strips, float noise)
    {
        (float[] steps, float spread, float error) = Shared(strips);

        // Two steps in a row add up to 2 (1 - taken back) times the variance of one.
        double takenBack = 1 - Math.Pow(Spread(steps.Zip(steps[1..], (a, b) => a + b)) / spread, 2) / 2;
        return spread * spread > LeastShared * (spread * spread + error * error)
            && takenBack > LeastTakenBack && spread < 3 * noise;
    }

    /// <summary>Minimises |steps - D o|^2 / error^2 + |o|^2 / depth^2, whose matrix is tridiagonal.</summary>
    private static float[] Integrate(float[][] strips)
    {
        (float[] steps, float spread, float error) = Shared(strips);
        float ridge = error * error / (spread * spread + 1e-12f) + 1e-3f;
        (float[] pivots, float[] offsets) = (new float[steps.Length], new float[steps.Length + 1]);
        float Weight(int row) => row > 0 && row < steps.Length && Math.Abs(steps[row]) <= Outlying * spread ? 1 : 0;
        float Step(int row) => Weight(row) > 0 ? steps[row] : 0;
        for (int row = 0; row < steps.Length; row++)
        {
            float carried = row > 0 ? Weight(row) / pivots[row - 1] : 0;
            pivots[row] = ridge + Weight(row) + Weight(row + 1) - carried;
            offsets[row] = Step(row) - Step(row + 1) + (row > 0 ? carried * offsets[row - 1] : 0);
        }
        for (int row = steps.Length - 1; row >= 0; row--)
            offsets[row] = (offsets[row] + Weight(row + 1) * offsets[row + 1]) / pivots[row];
        return offsets;
    }
}
