using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using PatchRestore.Dust.Decision;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Dust;

/// <summary>
/// The evidence of a scanner's infrared channel. Colour film is nearly clear to infrared, so whatever is small and dark there
/// lies on the film. The cyan dye leaves a faint ghost of the red channel, which is taken out first.
/// </summary>
internal sealed class InfraredDust
{
    private const int SampledRows = 64;

    /// <summary>How far the infrared pass may lie off the picture, in pixels.</summary>
    private const int MostShift = 10;

    /// <summary>A shadow of this share of the light, or 8 times the noise, is dust even where the picture shows none.</summary>
    private const float PlainDepth = 0.06f;

    private readonly IImageSource photo,
        infrared;

    // The level of clear film, the ghost's slope against red, and the noise's standard deviation.
    private readonly float clear,
        ghost,
        noise;

    // From a pixel of the picture to its place in the channel.
    private (int X, int Y) shift;

    private InfraredDust(IImageSource photo, IImageSource infrared, float clear, float ghost, float noise) =>
        (this.photo, this.infrared, this.clear, this.ghost, this.noise) = (photo, infrared, clear, ghost, noise);

    private float Plain => Math.Max(PlainDepth * clear, 8 * noise);

    /// <summary>Measures and registers the channel. Null if it shows the picture itself, or is a saved selection.</summary>
    public static InfraredDust? Of(IImageSource photo, IImageSource infrared, Candidate[] candidates, Job job)
    {
        List<(float Level, float Red, float Step)> samples = [];
        foreach (Region band in Region.Of(photo).Split(1, Math.Min(SampledRows, photo.Height)))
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
        InfraredDust channel = new(photo, infrared, clear, (float)ghost, samples.Select(sample => sample.Step).Median() / 0.95f);
        channel.Register(candidates, job);
        return channel;
    }

    /// <summary>Dust darkens the channel. Under a candidate, far less will do than where the picture shows nothing.</summary>
    public MarkVerdict Judge(Candidate mark, double boldness)
    {
        (int X, int Y)[] places = [.. mark.AllPlaces];
        Region window = Components.Bounds(places).Grow(MostShift).Intersect(Region.Of(photo));
        Matrix levels = Resampling.LocalMean(WithoutGhost(window, null), 1);
        float[] all = new float[window.Area];
        levels.CopyTo(all);
        float around = all.Median();
        float[] depths = Array.ConvertAll(places, at => around - levels[at.Y - window.Y, at.X - window.X]);
        float depth = depths.Quantile(0.9);
        if (depth <= LeastDepth(boldness) / 5)
            return new(mark, IsTaken: false, Chance: 0);

        // Its outline can run on into the picture's own detail, which casts no shadow.
        (int X, int Y)[] shaded = [.. mark.Cells.Where((_, index) => depths[index] > depth / 20)];
        return new(new(mark.Kind, mark.Odds, mark.Scale, shaded), IsTaken: true, Chance: 1);
    }

    /// <summary>Marks what is plainly darker than its surroundings, and no wider than a size.</summary>
    public Mask Find(Region area, int maxSize, double boldness, Job job)
    {
        float threshold = LeastDepth(boldness);
        int radius = (maxSize + 1) / 2;
        var mask = new Mask(photo.Width, photo.Height);
        var gate = new Lock();
        Region[] tiles = area.Split(ScanView.Tile / 2);
        job.For(tiles.Length, () => new Workspace(), (index, workspace) =>
        {
            workspace.Reset();
            Region window = tiles[index].Grow(2 * radius).Intersect(mask.Frame);
            Matrix depths = Morphology.Pits(WithoutGhost(window, workspace), radius);
            lock (gate)
                mask.Mark(tiles[index], (x, y) => depths[y - window.Y, x - window.X] > threshold);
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

    private float LeastDepth(double boldness) => Plain * (float)Math.Pow(2, -boldness);

    /// <summary>Finds the shift at which the picture's plainest dust lies on the deepest shadows.</summary>
    private void Register(Candidate[] candidates, Job job)
    {
        var depths = new Matrix(2 * MostShift + 1, 2 * MostShift + 1);
        int count = 0;
        foreach (Candidate mark in candidates.Where(mark => mark.Scale == 1).OrderByDescending(mark => mark.Odds).Take(100))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            (int X, int Y)[] places = [.. mark.AllPlaces];
            Region window = Components.Bounds(places).Grow(MostShift);
            Matrix levels = WithoutGhost(window, null);
            float mean = (float)levels.Mean();
            count += places.Length;
            foreach ((int x, int y) in places)
                for (int down = 0; down < depths.Rows; down++)
                    for (int across = 0; across < depths.Columns; across++)
                        depths[down, across] += mean - levels[y - MostShift + down - window.Y, x - MostShift + across - window.X];
        }
        float deepest = depths.Greatest();
        if (deepest - depths[MostShift, MostShift] <= Plain * MathF.Sqrt(count))
            return;
        int row = Enumerable.Range(0, depths.Rows).First(row => depths.Row(row).Contains(deepest));
        shift = (depths.Row(row).IndexOf(deepest) - MostShift, row - MostShift);
    }

    /// <summary>Over a window of the picture. Beyond the frame, its edge goes on.</summary>
    private Matrix WithoutGhost(Region window, Workspace? workspace)
    {
        Matrix levels = Read(infrared, window with { X = window.X + shift.X, Y = window.Y + shift.Y });
        Vectors.AddScaled(-ghost, Read(photo, window).All, levels.All);
        return levels;

        Matrix Read(IImageSource source, Region wanted)
        {
            Region inside = wanted.Intersect(Region.Of(source));
            if (inside.IsEmpty)
                return new Matrix(wanted.Height, wanted.Width, workspace);
            var plane = new Matrix(inside.Height, inside.Width, workspace);
            plane.CopyFrom(source.Read(inside).Plane(0));
            return Resampling.Extend(plane, inside, wanted);
        }
    }
}
