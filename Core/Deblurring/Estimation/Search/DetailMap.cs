using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>Where a picture tells most about its blur: at edges in all directions, away from clipped highlights.</summary>
internal sealed class DetailMap
{
    private const int Cell = 16,
        Gap = 2;

    private readonly Region frame;
    private readonly StructureTensor[,] cells;

    /// <param name="overview">The picture, so small that noise hardly touches it.</param>
    /// <param name="job">Where to run.</param>
    public DetailMap(GreyPicture overview, Job job)
    {
        frame = new Region(0, 0, overview.Known.Columns, overview.Known.Rows);
        cells = new StructureTensor[frame.Height / Cell, frame.Width / Cell];
        job.For(cells.GetLength(0), row => Measure(row, overview));
    }

    /// <summary>The best square of a given side, or as much of one as fits.</summary>
    public Region Richest(int side, Job job)
    {
        int width = Math.Min(side, frame.Width),
            height = Math.Min(side, frame.Height),
            step = Cell * Math.Max(1, side / (8 * Cell));
        (Region best, float most) = (default, -1);
        for (int y = 0; y < frame.Height - height + step; y += step)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            for (int x = 0; x < frame.Width - width + step; x += step)
            {
                var window = new Region(Math.Min(x, frame.Width - width), Math.Min(y, frame.Height - height), width, height);
                if (Score(window) is var score && score > most)
                    (best, most) = (window, score);
            }
        }
        return best;
    }

    private float Score(Region window)
    {
        var sum = default(StructureTensor);
        int bottom = Math.Min(cells.GetLength(0), (window.Bottom + Cell / 2) / Cell),
            right = Math.Min(cells.GetLength(1), (window.Right + Cell / 2) / Cell);
        for (int row = (window.Y + Cell / 2) / Cell; row < bottom; row++)
            for (int column = (window.X + Cell / 2) / Cell; column < right; column++)
                sum += cells[row, column];
        return sum.Weakest;
    }

    [MethodImpl(Compile.Hot)]
    private void Measure(int row, GreyPicture picture)
    {
        Matrix grey = picture.Stored;
        for (int column = 0; column < cells.GetLength(1); column++)
        {
            var sum = default(StructureTensor);
            int clipped = 0;
            for (int y = row * Cell; y < (row + 1) * Cell - Gap; y++)
            {
                for (int x = column * Cell; x < (column + 1) * Cell - Gap; x++)
                {
                    sum += StructureTensor.Of(grey[y, x + Gap] - grey[y, x], grey[y + Gap, x] - grey[y, x]);
                    clipped += picture.Clipped[y, x] > 0.1f ? 1 : 0;
                }
            }

            // By the size of the edges and not their energy, or one lamp would outweigh a whole street.
            cells[row, column] = sum * (1 / MathF.Sqrt(sum.Mean + 1e-20f) / (1 + clipped));
        }
    }
}
