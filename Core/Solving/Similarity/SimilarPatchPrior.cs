using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Solving.Similarity;

/// <summary>
/// A prior made from a first result, the pilot. Each group of similar patches in it gives a second moment S, and so a Wiener
/// filter S inv(S + N) for noise of covariance N (after Lebrun, Buades and Morel 2013). The proximal step runs these fixed
/// filters over the groups and averages where they overlap.
/// </summary>
internal sealed class SimilarPatchPrior : IPrior
{
    private const float Forgiven = 0.7f; // The share of a difference in brightness that the search ignores.

    private readonly Grouping grouping;
    private readonly int side,
        pixels;
    private readonly int[] columns,
        rows,
        corners;
    private readonly FilterBank[] banks;
    private readonly Matrix[] proposals;
    private readonly Matrix reflected,
        removed;

    /// <param name="image">Has the size, at least 16 pixels a side, and the channels of the pictures to come.</param>
    /// <param name="place">Where they lie in the photo.</param>
    /// <param name="grouping">How to gather patches.</param>
    /// <param name="penalties">rho for each channel.</param>
    public SimilarPatchPrior(Matrix[] image, Region place, Grouping grouping, float[] penalties)
    {
        (this.grouping, side, pixels, Penalties) = (grouping, grouping.Side, grouping.Side * grouping.Side, penalties);
        columns = PatchSearch.Starts(image[0].Columns, place.X, side, grouping.Stride);
        rows = PatchSearch.Starts(image[0].Rows, place.Y, side, grouping.Stride);
        int groups = rows.Length * columns.Length;
        corners = new int[groups * grouping.Size];
        (proposals, reflected, removed) = (
            Array.ConvertAll(image, channel => channel.Blank()),
            image[0].Blank(),
            image[0].Blank()
        );

        // The two chroma channels share their filters.
        int[][] sharing = image.Length switch
        {
            1 =>
            [
                [0],
            ],
            3 =>
            [
                [0],
                [1, 2],
            ],
            _ =>
            [
                [0],
                [1, 2],
                [3],
            ],
        };
        banks = Array.ConvertAll(sharing, channels => new FilterBank(
            channels,
            channels.Length == 1 ? grouping.LumaFiltered : grouping.ChromaFiltered,
            new Matrix[rows.Length],
            new float[groups],
            image[0].Blank()
        ));
    }

    public float[] Penalties { get; }

    /// <summary>Makes the filters, and starts afresh from the pilot.</summary>
    /// <param name="pilot">A result so far, in opponent colours.</param>
    /// <param name="noise">What the filters remove.</param>
    /// <param name="job">Where to run.</param>
    public void Learn(Matrix[] pilot, PatchNoise noise, Job job)
    {
        for (int channel = 0; channel < pilot.Length; channel++)
            pilot[channel].All.CopyTo(proposals[channel].All);
        MakeFilters(pilot, noise, job, (row, bank, _) => bank.Filters[row] ??= removed.Blank(columns.Length * pixels, pixels));
    }

    public Matrix[] Propose(Matrix[] image, bool isLast, Job job)
    {
        const float A = Solver.Relaxation;
        foreach (FilterBank bank in banks)
        {
            foreach (int channel in bank.Channels)
            {
                // g += a (prox(2x - g) - x), where the prox takes the noise away.
                Matrix x = image[channel],
                    g = proposals[channel];
                Vectors.Combine(2, x.All, -1, g.All, reflected.All);
                Vectors.Combine(A, x.All, 1 - A, g.All, g.All);
                Vectors.AddScaled(-A, NoiseIn(reflected, bank, job).All, g.All);
            }
        }
        return proposals;
    }

    /// <summary>Learning and one proximal step. Filters are used at once, as keeping them takes 1 KB a pixel.</summary>
    public void Denoise(Matrix[] pilot, PatchNoise noise, Matrix[] noisy, Matrix[] clean, Job job)
    {
        Array.ForEach(proposals, sum => sum.All.Clear());
        MakeFilters(
            pilot,
            noise,
            job,
            (_, _, scratch) => scratch.Filters ??= new(columns.Length * pixels, pixels),
            (row, bank, scratch) =>
            {
                foreach (int channel in bank.Channels)
                    Filter(row, noisy[channel], bank, scratch.Filters!, (scratch.Patches, scratch.Noise), proposals[channel]);
            }
        );
        foreach (FilterBank bank in banks)
        {
            foreach (int channel in bank.Channels)
            {
                Vectors.Multiply(proposals[channel].All, bank.InverseCover.All, removed.All);
                Vectors.Combine(1, noisy[channel].All, -1, removed.All, clean[channel].All);
            }
        }
    }

    private static Matrix MeanShape(Matrix[] shapes, int[] channels)
    {
        Matrix mean = shapes[0].Blank();
        foreach (int channel in channels)
            Vectors.AddScaled(1f / channels.Length, shapes[channel].All, mean.All);
        return mean;
    }

    private Matrix NoiseIn(Matrix channel, FilterBank bank, Job job)
    {
        removed.All.Clear();
        ForEachRow(
            job,
            () => new Matrix[] { new(grouping.Size, pixels), new(grouping.Size, pixels) },
            (row, scratch) => Filter(row, channel, bank, bank.Filters[row]!, (scratch[0], scratch[1]), removed)
        );
        Vectors.Multiply(removed.All, bank.InverseCover.All, removed.All);
        return removed;
    }

    private void ForEachRow<TScratch>(Job job, Func<TScratch> createScratch, Action<int, TScratch> body)
        where TScratch : class =>
        job.ForApart(rows.Length, (2 * grouping.Radius + side) / grouping.Stride + 2, createScratch, body);

    /// <summary>Groups the pilot's patches, makes each row's filters in a given place, and may then use them.</summary>
    private void MakeFilters(
        Matrix[] pilot,
        PatchNoise noise,
        Job job,
        Func<int, FilterBank, Scratch, Matrix> place,
        Action<int, FilterBank, Scratch>? use = null
    )
    {
        Array.ForEach(banks, bank => bank.InverseCover.All.Clear());
        Matrix?[] shapes = Array.ConvertAll(banks, bank => noise.Shapes is null ? null : MeanShape(noise.Shapes, bank.Channels));
        ForEachRow(job, () => new Scratch(pilot[0], side, grouping), (row, scratch) =>
        {
            for (int column = 0; column < columns.Length; column++)
                scratch.Search.Find(columns[column], rows[row], Forgiven, null, includeSelf: true, Members(row, column));
            foreach ((FilterBank bank, Matrix? shape) in banks.Zip(shapes))
            {
                MakeRow(row, pilot, noise, bank, shape, scratch, place(row, bank, scratch));
                use?.Invoke(row, bank, scratch);
            }
        });
        Array.ForEach(banks, bank => Vectors.Invert(1e-12f, bank.InverseCover.All));
        job.Advance(1);
    }

    private Span<int> Members(int row, int column) =>
        corners.AsSpan((row * columns.Length + column) * grouping.Size, grouping.Size);

    [MethodImpl(Compile.Hot)]
    private void MakeRow(int row, Matrix[] pilot, PatchNoise noise, FilterBank bank, Matrix? shape, Scratch scratch, Matrix into)
    {
        (Matrix system, Matrix patches) = (scratch.System, scratch.Patches);
        for (int column = 0, group = row * columns.Length; column < columns.Length; column++, group++)
        {
            Span<int> members = Members(row, column);
            float level = noise.Level * (noise.Factors?[rows[row] + side / 2, columns[column] + side / 2] ?? 1);
            foreach (int channel in bank.Channels)
            {
                PatchRows.Gather(pilot[channel], members, side, patches);
                Vectors.Scale(1 / (level * MathF.Sqrt(grouping.Size * bank.Channels.Length)), patches.All);
                MatrixProduct.UpperSquare(patches.View, system.View, accumulate: channel != bank.Channels[0]);
            }
            NoiseShare(system, shape, scratch.Inverse, into.View.Band(column * pixels, pixels));

            // A filter that lets less noise through counts for more.
            float passed = pixels + 1;
            for (int i = 0; i < pixels; i++)
                passed -= into[column * pixels + i, i];
            bank.Weights[group] = 1 / passed;
            PatchRows.Scatter(scratch.Ones, bank.Weights[group], members[..bank.Filtered], side, bank.InverseCover);
        }
    }

    /// <summary>What a filter removes from a row of pixels: inv(S + N) N. Uses S up.</summary>
    [MethodImpl(Compile.Hot)]
    private void NoiseShare(Matrix moment, Matrix? shape, Matrix inverse, MatrixView share)
    {
        if (shape is null)
        {
            for (int i = 0; i < pixels; i++)
                moment[i, i] += 1;
            Cholesky.Invert(moment, share);
            return;
        }

        // Neither S nor N has any of the constant patch, so that is added to make the sum invertible.
        float constant = shape[0, 0] / pixels;
        for (int i = 0; i < pixels; i++)
        {
            Span<float> sums = moment.Row(i);
            ReadOnlySpan<float> noise = shape.Row(i);
            for (int j = i; j < noise.Length; j++)
                sums[j] += noise[j] + constant;
            sums[i] *= 1.00001f;
        }
        Cholesky.Invert(moment, inverse.View);
        MatrixProduct.Set(inverse.View, shape.View, share);
    }

    [MethodImpl(Compile.Hot)]
    private void Filter(int row, Matrix channel, FilterBank bank, Matrix filters, (Matrix, Matrix) room, Matrix sum)
    {
        (Matrix patches, Matrix noise) = room;
        for (int column = 0, group = row * columns.Length; column < columns.Length; column++, group++)
        {
            ReadOnlySpan<int> members = Members(row, column)[..bank.Filtered];
            PatchRows.Gather(channel, members, side, patches);
            MatrixProduct.Set(
                patches.View.Band(0, members.Length),
                filters.View.Band(column * pixels, pixels),
                noise.View.Band(0, members.Length)
            );
            PatchRows.Scatter(noise, bank.Weights[group], members, side, sum);
        }
    }

    /// <summary>Each row of groups' filters, each group's weight, and one over the total weight at each pixel.</summary>
    private sealed record FilterBank(int[] Channels, int Filtered, Matrix?[] Filters, float[] Weights, Matrix InverseCover);

    private sealed class Scratch(Matrix luma, int side, Grouping grouping)
    {
        public PatchSearch Search { get; } = new(luma, side, grouping.Radius);

        public Matrix Patches { get; } = new(grouping.Size, side * side);

        public Matrix Noise { get; } = new(grouping.Size, side * side);

        public Matrix? Filters { get; set; }

        public Matrix Ones { get; } = new Matrix(grouping.Size, side * side).Map(_ => 1);

        public Matrix Inverse { get; } = new(side * side, side * side);

        public Matrix System { get; } = Cholesky.InversionWorkspace(side * side);
    }
}
