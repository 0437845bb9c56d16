using System.Text.RegularExpressions;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using static PatchRestore.Tests.Pictures;

namespace PatchRestore.Tests;

/// <summary>The code in docs/library.md, with what it must achieve.</summary>
[TestClass]
public partial class LibraryExamples
{
    private readonly Raster truth = Coffee(96, 96).Grey();

    [TestMethod]
    public void EveryExampleInTheDocsIsInThisFile()
    {
        static string Text(string name) => Spaces().Replace(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name)), " ");
        string[] examples = [.. Text("library.md").Split("```csharp").Skip(1).Select(rest => rest.Split("```")[0].Trim())];
        Assert.IsNotEmpty(examples);
        foreach (string example in examples)
            Assert.Contains(example, Text("LibraryExamples.cs"));
    }

    [TestMethod]
    public void AnOldPhoto()
    {
        Raster clean = Coffee(600, 400),
            scan = clean.Noisy(12);

        PhotoRestoration result = Restorer.RestorePhoto(scan, new PhotoOptions { Noise = new(IsOn: true, Amount: 80) });
        Raster restored = result.Restoration.ToRaster();
        string summary = result.Report().Summary;

        Assert.Contains("grain", summary);
        Expect.AtLeast(scan.Psnr(clean) + 2, restored.Psnr(clean));
    }

    [TestMethod]
    public void Photos()
    {
        Raster photo = truth.Blurred(BlurKernel.Disc(2.5)).Noisy(2);

        var scratch = new Mask(photo.Width, photo.Height);
        for (int y = 0; y < photo.Height; y++)
            scratch[40, y] = true;
        Raster filled = Restorer.Inpaint(photo, scratch).ToRaster();

        var options = new DeblurOptions { Adaptation = Adaptation.Full };
        Raster sharp = Restorer.Deblur(filled, BlurKernel.Disc(2.5), options).ToRaster();

        Expect.AtLeast(photo.Psnr(truth) + 4, sharp.Psnr(truth));
    }

    [TestMethod]
    public void CompressiveSensing()
    {
        var random = new Random(1);
        Mask sampled = truth.Marks((_, _) => random.NextDouble() < 0.2);

        ILinearOperator sensing = LinearOperators.CirculantSensing(sampled, seed: 1);
        float[] measured = new float[sensing.MeasurementCount];
        sensing.Forward(truth.Plane(0), measured);

        Raster recovered = Restorer.Recover(
            sensing,
            measured,
            new RecoveryOptions(Nu: 0.001)
            {
                Partitions = [new(8, 8), new(8, 4), new(4, 8), new(8, 2), new(2, 8)],
                AdaptiveRounds = 1,
            }
        );

        Expect.AtLeast(32, recovered.Psnr(truth));
    }

    [TestMethod]
    public void SuperResolution()
    {
        float[] small = new float[48 * 48];
        new Halving(96, 96).Forward(truth.Plane(0), small);

        Raster large = Restorer.Recover(new Halving(96, 96), small, new RecoveryOptions(Nu: 0.0002) { Coupled = true });

        Raster repeated = Draw(96, 96, 1, (x, y, _) => small[y / 2 * 48 + x / 2]);
        Raster bilinear = repeated.Blurred(BlurKernel.Box(2));
        Expect.AtLeast(Math.Max(repeated.Psnr(truth), bilinear.Psnr(truth)) + 3, large.Psnr(truth));
    }

    [TestMethod]
    public void UndersampledFourier()
    {
        var random = new Random(1);
        int[] rows = [.. Enumerable.Range(0, 49).Where(row => row < 7 || random.NextDouble() < 0.25)];
        float[] scan = new float[2 * 96 * rows.Length];
        new FourierRows(96, 96, rows).Forward(truth.Plane(0), scan);

        var options = new RecoveryOptions(Nu: 0.0005) { Coupled = true, AdaptiveRounds = 1 };
        Raster slice = Restorer.Recover(new FourierRows(96, 96, rows), scan, options);

        // A real image's rows -v mirror its rows v, so filling with zeros counts each measured row but the first twice.
        var zeroFilled = new Raster(96, 96, 1);
        new FourierRows(96, 96, rows).Adjoint(
            [.. scan.Select((value, at) => at < 2 * 96 || rows[at / 192] == 48 ? value : 2 * value)],
            zeroFilled.Plane(0)
        );
        Expect.AtLeast(20, zeroFilled.Psnr(truth));
        Expect.AtLeast(zeroFilled.Psnr(truth) + 3, slice.Psnr(truth));
    }

    [TestMethod]
    public void Learning()
    {
        Raster photo = Coffee(200, 200);
        using var file = new MemoryStream();

        PatchDictionary learned = PatchDictionary.Learn([() => photo], new LearningOptions { Atoms = 64, Patches = 2000 });
        learned.Save(file);

        Raster noisy = truth.Noisy(20);
        file.Position = 0;
        Raster clean = Restorer.Denoise(noisy, new DenoiseOptions { Dictionary = PatchDictionary.Load(file) }).ToRaster();
        Expect.AtLeast(noisy.Psnr(truth) + 5, clean.Psnr(truth));
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}

/// <summary>Each measurement is the mean of 2x2 pixels.</summary>
internal sealed record Halving(int Width, int Height) : ILinearOperator
{
    public int MeasurementCount => Width * Height / 4;

    public void Forward(ReadOnlySpan<float> image, Span<float> measurements)
    {
        measurements.Clear();
        for (int pixel = 0; pixel < image.Length; pixel++)
            measurements[Block(pixel)] += image[pixel] / 4;
    }

    public void Adjoint(ReadOnlySpan<float> measurements, Span<float> image)
    {
        for (int pixel = 0; pixel < image.Length; pixel++)
            image[pixel] = measurements[Block(pixel)] / 4;
    }

    private int Block(int pixel) => pixel / Width / 2 * (Width / 2) + pixel % Width / 2;
}

/// <summary>Some rows of the unitary Fourier transform, as an MRI scanner takes them.</summary>
internal sealed record FourierRows(int Width, int Height, int[] Rows) : ILinearOperator
{
    public int MeasurementCount => 2 * Width * Rows.Length;

    public void Forward(ReadOnlySpan<float> image, Span<float> measurements)
    {
        Complex32[] all = Transform([.. image.ToArray().Select(value => (Complex32)value)], Fourier.Forward);
        for (int i = 0; i < Width * Rows.Length; i++)
            (measurements[2 * i], measurements[2 * i + 1]) = (all[Place(i)].Real, all[Place(i)].Imaginary);
    }

    public void Adjoint(ReadOnlySpan<float> measurements, Span<float> image)
    {
        var all = new Complex32[Width * Height];
        for (int i = 0; i < Width * Rows.Length; i++)
            all[Place(i)] = new Complex32(measurements[2 * i], measurements[2 * i + 1]);
        Transform(all, Fourier.Inverse).Select(value => value.Real).ToArray().CopyTo(image);
    }

    private int Place(int i) => Rows[i / Width] * Width + i % Width;

    private Complex32[] Transform(Complex32[] values, Action<Complex32[]> transform)
    {
        foreach (int length in new[] { Width, Height })
        {
            Complex32[][] lines = [.. values.Chunk(length)];
            Array.ForEach(lines, transform);
            values = [.. Enumerable.Range(0, length).SelectMany(at => lines.Select(line => line[at]))];
        }
        return values;
    }
}
