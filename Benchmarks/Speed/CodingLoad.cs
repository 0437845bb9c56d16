namespace PatchRestore.Benchmarks;

/// <summary>The sparse-coding step on 512x512 pixels of a photo, in the state that some iterations of denoising leave it in.</summary>
internal sealed class CodingLoad
{
    private const int Side = 512;

    private readonly Matrix[] image;
    private readonly DictionaryPrior prior;

    public CodingLoad(Raster photo)
    {
        image = [new Matrix(Side, Side)];
        for (int y = 0; y < Side; y++)
            for (int x = 0; x < Side; x++)
                image[0][y, x] = photo.Plane(0)[y % photo.Height * photo.Width + x % photo.Width];
        int[][] partitions = Array.ConvertAll(Partition.Spread, partition => partition.Corners(image[0], default));
        prior = new DictionaryPrior(PatchDictionary.Bundled.Tables, partitions, image, new(0.01f, 0.24f));
        Solver.Run(prior, new PixelData([image[0].Clone()], image[0].Map(_ => 1)), 10, image, new Job(1));

        // Only the two dense products are counted, not the sparse one or the rest of the step.
        const int Pixels = PatchDictionary.Pixels;
        Flops = 2.0 * partitions.Sum(corners => corners.Length) * Pixels * (Pixels + PatchDictionary.Bundled.Atoms.Rows);
    }

    public double Flops { get; }

    public void Step(int threads) => prior.Propose(image, new Job(threads));
}
