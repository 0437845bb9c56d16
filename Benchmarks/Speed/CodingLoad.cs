using System.Diagnostics;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;
using PatchRestore.Solving.Sparse;

namespace PatchRestore.Benchmarks;

/// <summary>
/// The sparse-coding step on 512x512 pixels of a photo, in the state that some iterations of denoising leave it in.
/// </summary>
internal sealed class CodingLoad
{
    private const int Side = 512;

    private readonly Matrix[] image;
    private readonly DictionaryPrior prior;
    private readonly PixelData data;

    public CodingLoad(Raster photo)
    {
        image = [new Matrix(Side, Side)];
        for (int y = 0; y < Side; y++)
            for (int x = 0; x < Side; x++)
                image[0][y, x] = photo.Plane(0)[y % photo.Height * photo.Width + x % photo.Width];
        int[][] partitions = Array.ConvertAll(Partition.Spread, partition => partition.Corners(image[0], default));
        prior = new DictionaryPrior(PatchDictionary.Bundled.Tables, partitions, image, new(0.05f, 0.24f));
        data = new PixelData([image[0].Clone()], image[0].Map(_ => 1));
        Solver.Run(prior, data, 10, image, new Job(1), goesOn: true);
        Patches = partitions.Sum(corners => corners.Length);
    }

    public int Patches { get; }

    /// <summary>
    /// Returns the seconds of the coding. The small step on the data follows, without which the codes would grow denser than in
    /// any real solve.
    /// </summary>
    public double Step(int threads)
    {
        var job = new Job(threads);
        long start = Stopwatch.GetTimestamp();
        Matrix[] targets = prior.Propose(image, isLast: false, job);
        TimeSpan coding = Stopwatch.GetElapsedTime(start);
        data.Fit(targets, prior.Penalties, image, job);
        return coding.TotalSeconds;
    }
}
