using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust;

/// <summary>
/// Finds dust in a scanner's infrared channel. Colour film is nearly clear to infrared, so whatever is small and dark there lies
/// on the film. The cyan dye leaves a faint ghost of the red channel, which is taken out first.
/// </summary>
internal sealed class InfraredDust
{
    private const int Tile = 256;

    private readonly IImageSource photo,
        infrared;

    // The level of clear film, the ghost's slope against red, and the noise's standard deviation.
    private readonly float clear,
        ghost,
        noise;

    private InfraredDust(IImageSource photo, IImageSource infrared, float clear, float ghost, float noise) =>
        (this.photo, this.infrared, this.clear, this.ghost, this.noise) = (photo, infrared, clear, ghost, noise);

    /// <summary>Measures the channel. Returns null if it shows the picture itself, or looks like a saved selection.</summary>
    public static InfraredDust? Of(IImageSource photo, IImageSource infrared, Job job)
    {
        const int Rows = 64;
        List<(float Level, float Red, float Step)> samples = [];
        foreach (Region band in Region.Of(photo).Split(1, Math.Min(Rows, photo.Height)))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            Region row = band.Centre(band.Width, 1);
            Span<float> levels = infrared.Read(row).Plane(0),
                red = photo.Read(row).Plane(0);
            for (int x = 0; x < row.Width; x += 1 + row.Width / 512)
                samples.Add((levels[x], red[x], Math.Abs(levels[x] - levels[Math.Max(0, x - 3)])));
        }
        float clear = samples.Select(sample => sample.Level).Median();

        if (clear <= 0 || IsSelection(samples))
            return null;

        // A slide's mount and the dust itself say nothing of the dyes.
        samples.RemoveAll(sample => sample.Level < clear / 2);
        double[] reds = [.. samples.Select(sample => (double)sample.Red)];
        double ghost = reds.StandardDeviation() > 0.02 * clear ? Fit.Line(reds, [.. samples.Select(s => (double)s.Level)]).B : 0;
        if (Math.Abs(ghost) * reds.Max() > 0.6 * clear)
            return null;

        // The median of |a - b| is 0.95 standard deviations of normal noise.
        return new(photo, infrared, clear, (float)ghost, samples.Select(sample => sample.Step).Median() / 0.95f);
    }

    /// <summary>Marks what is clearly darker than its surroundings, and no wider than a size.</summary>
    public Mask Find(Region area, int maxSize, double sensitivity, Job job)
    {
        float threshold = Math.Max(0.06f * clear, 8 * noise) * (float)Math.Pow(2, (50 - sensitivity) / 50);
        int radius = (maxSize + 1) / 2;
        var mask = new Mask(photo.Width, photo.Height);
        var gate = new Lock();
        Region[] tiles = area.Split(Tile);
        job.For(tiles.Length, () => new Workspace(), (index, workspace) =>
        {
            workspace.Reset();
            Region window = tiles[index].Grow(2 * radius).Intersect(mask.Frame);
            Matrix depths = Morphology.Pits(WithoutGhost(window, workspace), radius);
            lock (gate)
                mask.Mark(tiles[index], (x, y) => depths[y - window.Y, x - window.X] > threshold);
            job.Advance(1.0 / tiles.Length);
        });
        return mask;
    }

    /// <summary>A selection is flat black and white. A scan has noise, or is burnt out but for a few specks.</summary>
    private static bool IsSelection(List<(float Level, float Red, float Step)> samples)
    {
        double flat = samples.Average(sample => sample is { Level: 0 or 1, Step: 0 } ? 1 : 0),
            dim = samples.Average(sample => sample.Level < 1 ? 1 : 0);
        return flat > 0.7 && dim is 0 or > 0.05;
    }

    private Matrix WithoutGhost(Region window, Workspace workspace)
    {
        Matrix levels = new(window.Height, window.Width, workspace),
            red = levels.Blank();
        levels.CopyFrom(infrared.Read(window).Plane(0));
        red.CopyFrom(photo.Read(window).Plane(0));
        Vectors.AddScaled(-ghost, red.All, levels.All);
        return levels;
    }
}
