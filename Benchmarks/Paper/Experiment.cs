using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using PatchRestore.Cli;
using PatchRestore.Deblurring.Recovery;

namespace PatchRestore.Benchmarks;

/// <summary>One image, measured in one way at one noise level, by the protocol of docs/paper.md.</summary>
internal sealed class Experiment
{
    /// <summary>The paper's true noise over its nominal noise, as its blurred images' PSNRs give it.</summary>
    private const double NoiseShare = 0.375;

    private readonly float[] truth,
        measured;
    private readonly ILinearOperator measure;
    private readonly RecoveryOptions paper,
        product;

    /// <param name="folder">Holds the images and the motion kernel.</param>
    /// <param name="learned">The dictionary of the paper's training images.</param>
    /// <param name="image">Castle, Lena, Plane or Boat.</param>
    /// <param name="measurement">average, motion, or sampling or sensing with a percentage.</param>
    /// <param name="noise">The nominal level, in percent.</param>
    public Experiment(string folder, PatchDictionary learned, string image, string measurement, double noise)
    {
        Photo photo = PhotoReader.Read(Path.Combine(folder, image.ToLowerInvariant() + ".png"));
        (int width, int height) = (photo.Width, photo.Height);
        float[] levels = photo.Read(new Region(0, 0, width, height)).Plane(0).ToArray();
        float peak = levels.Max();
        truth = Array.ConvertAll(levels, level => level / peak);

        var random = new Random(1);
        Mask Sample(string percent)
        {
            var mask = new Mask(width, height);
            foreach (
                int at in Combinatorics.GenerateVariation(
                    truth.Length,
                    truth.Length * int.Parse(percent, CultureInfo.InvariantCulture) / 100,
                    random
                )
            )
                mask[at % width, at / width] = true;
            return mask;
        }
        measure = measurement.Split(' ') switch
        {
            ["sampling", string percent] => LinearOperators.Sampling(Sample(percent)),
            ["sensing", string percent] => LinearOperators.CirculantSensing(Sample(percent), seed: 2),
            ["average"] => LinearOperators.PeriodicBlur(width, height, BlurKernel.Box(9)),
            _ => LinearOperators.PeriodicBlur(
                width,
                height,
                InputFile.Read(Path.Combine(folder, "motion_10_45.txt"), BlurKernel.FromText)
            ),
        };

        measured = new float[measure.MeasurementCount];
        measure.Forward(truth, measured);
        double nominal = noise / 100 * Math.Sqrt(measured.Average(value => (double)value * value)),
            sigma = NoiseShare * nominal;
        for (int i = 0; i < measured.Length; i++)
            measured[i] += (float)Normal.Sample(random, 0, sigma);

        // The paper's sigma is that of a whole measurement, and a complex one has two parts.
        double nu = measurement.Split(' ')[0] switch
        {
            "sampling" => sigma,
            "sensing" => Math.Sqrt(2) * sigma,
            _ => 0.1 * nominal,
        };
        paper = new RecoveryOptions(nu) { Dictionary = learned, Threads = 1 };
        product = new RecoveryOptions(Deconvolution.Weight((float)sigma))
        {
            Dictionary = learned,
            Threads = 1,
            Partitions = Partition.Spread,
            Coupled = true,
            AdaptiveRounds = 1,
            RefineForNoise = sigma,
        };
    }

    /// <summary>Learned, DCT, adaptive, and the product's method.</summary>
    public double[] Columns() =>
        Array.ConvertAll(
            [paper, paper with { Dictionary = PatchDictionary.Dct }, paper with { AdaptiveRounds = 1 }, product],
            options => Psnr(Recover(options))
        );

    /// <summary>The best of five partitions, then the mean of the first one to five.</summary>
    public double[] Averaging()
    {
        Partition[] partitions = [new(8, 8), new(8, 4), new(4, 8), new(8, 2), new(2, 8)];
        float[][] single = Array.ConvertAll(partitions, partition => Recover(paper with { Partitions = [partition] }));
        float[] Mean(int count) => [.. truth.Select((_, at) => single.Take(count).Average(image => image[at]))];
        return [single.Max(Psnr), .. Enumerable.Range(1, single.Length).Select(count => Psnr(Mean(count)))];
    }

    private float[] Recover(RecoveryOptions options) => Restorer.Recover(measure, measured, options).Plane(0).ToArray();

    private double Psnr(float[] image) => -10 * Math.Log10(image.Zip(truth, (a, b) => (double)(a - b) * (a - b)).Average());
}
