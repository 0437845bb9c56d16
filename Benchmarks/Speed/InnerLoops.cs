using BenchmarkDotNet.Attributes;
using PatchRestore.Cli;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Solving.Similarity;

namespace PatchRestore.Benchmarks;

/// <summary>The loops where the time goes, each on one thread and on a sample photo.</summary>
[MemoryDiagnoser]
public class InnerLoops
{
    private readonly Job job = new(1);
    private readonly Matrix image,
        residuals = new(32, 64),
        codes = new(32, 256);
    private readonly Fft fft = new(512, 512);
    private readonly Spectrum spectrum;
    private readonly CodingLoad coding;
    private readonly PatchSearch search;
    private readonly int[] members = new int[32];

    public InnerLoops()
    {
        Photo photo = PhotoReader.Read(Path.Combine(AppContext.BaseDirectory, "coffee.png"));
        Region frame = Region.Of(photo);
        image = Resampling.Extend(Matrix.From(photo.Read(frame).Plane(1), frame.Height, frame.Width), frame, new(0, 0, 512, 512));
        (spectrum, coding, search) = (fft.NewSpectrum(), new CodingLoad(Raster.From(image)), new PatchSearch(image, 6, 12));
    }

    [Benchmark]
    public void ProductOf32Patches() =>
        MatrixProduct.Set(residuals.View, PatchDictionary.Bundled.Tables.Analysis.View, codes.View);

    [Benchmark]
    public void SparseCodingOfThreePartitions512() => coding.Step(1);

    [Benchmark]
    public void FourierThereAndBack512()
    {
        fft.Forward(image, spectrum, job);
        fft.Inverse(spectrum, image, job);
    }

    [Benchmark]
    public void SearchFor32SimilarPatches() => search.Find(100, 100, 0.7f, null, includeSelf: true, members);
}
