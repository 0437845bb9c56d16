using PatchRestore.Dictionaries;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Solving.Sparse;

/// <summary>
/// Xu and Yin's model: under each partition, every patch is its mean plus D y, at a cost of nu |w.y|_1. All partitions describe
/// the same image, and their proposals are averaged in every iteration.
/// </summary>
internal sealed class DictionaryPrior : IPrior
{
    private const int PatchesPerTask = 256;

    private readonly CodingTables tables;
    private readonly int[][] partitions;
    private readonly (int Partition, int First)[] tasks;
    private readonly Sparsity[] sparsities;
    private readonly PartitionState[][] states;
    private readonly Matrix[] targets;
    private int proposals;

    /// <param name="tables">The dictionary.</param>
    /// <param name="partitions">The corners of each partition's patches.</param>
    /// <param name="start">The first guess, in opponent colours.</param>
    /// <param name="luma">The settings for grey, luma and black.</param>
    /// <param name="chroma">The settings for the other channels, if they differ.</param>
    public DictionaryPrior(CodingTables tables, int[][] partitions, Matrix[] start, Sparsity luma, Sparsity? chroma = null)
    {
        (this.tables, this.partitions) = (tables, partitions);
        List<(int, int)> batches = [];
        for (int partition = 0; partition < partitions.Length; partition++)
            for (int first = 0; first < partitions[partition].Length; first += PatchesPerTask)
                batches.Add((partition, first));
        tasks = [.. batches];

        sparsities = [.. start.Select((_, channel) => Opponent.IsChroma(channel) ? chroma ?? luma : luma)];
        Penalties = Array.ConvertAll(sparsities, sparsity => sparsity.Weight / sparsity.Threshold);
        states = Array.ConvertAll(start, channel =>
            Array.ConvertAll(partitions, corners => new PartitionState(
                Matrix.Uninitialised(corners.Length, tables.Analysis.Columns, channel.Workspace),
                channel.Blank(corners.Length, PatchDictionary.Pixels),
                channel.Clone()
            ))
        );
        targets = Array.ConvertAll(states, own => own.Length == 1 ? own[0].Proposal : start[0].Blank());
    }

    public float[] Penalties { get; }

    /// <summary>What nu is multiplied by at each pixel; null if it is the same everywhere.</summary>
    public Matrix? Factors { get; init; }

    /// <summary>Whether chroma keeps its proposal in every other iteration after the first two. It changes more slowly.</summary>
    public bool ChromaRests { get; init; }

    public Matrix[] Propose(Matrix[] image, bool isLast, Job job)
    {
        proposals++;
        if (ChromaRests && image.Length == 3 && proposals > 2 && proposals % 2 == 1)
            image = image[..1];
        job.For(image.Length * tasks.Length, index =>
        {
            (int channel, int task) = Math.DivRem(index, tasks.Length);
            (int partition, int first) = tasks[task];
            (PartitionState state, Sparsity sparsity) = (states[channel][partition], sparsities[channel]);
            int count = Math.Min(PatchesPerTask, partitions[partition].Length - first);
            Registers.Run(
                new SparseCodingStep(
                    tables,
                    sparsity.Threshold,
                    sparsity.Knee,
                    partitions[partition].AsSpan(first, count),
                    state.Codes.View.Band(first, count),
                    state.Synthesis.View.Band(first, count),
                    image[channel],
                    state.Proposal,
                    Factors
                )
                {
                    IsFirst = proposals == 1,
                    IsLast = isLast,
                }
            );
        });
        job.ForBands(image[0], (first, rows) =>
        {
            for (int channel = 0; channel < image.Length; channel++)
                Average(states[channel], first, rows, targets[channel].Band(first, rows));
        });
        return targets;
    }

    private static void Average(PartitionState[] states, int first, int rows, Span<float> mean)
    {
        for (int count = 1; count < states.Length; count++)
        {
            Span<float> soFar = count == 1 ? states[0].Proposal.Band(first, rows) : mean;
            Vectors.Combine(count / (count + 1f), soFar, 1 / (count + 1f), states[count].Proposal.Band(first, rows), mean);
        }
    }

    /// <param name="Weight">nu; 0 where the data are exact.</param>
    /// <param name="Threshold">nu / rho. It sets only the speed of convergence.</param>
    /// <param name="Knee">A code of this size is shrunk half as much as a small one. Infinite for the l1 norm.</param>
    internal sealed record Sparsity(float Weight, float Threshold, float Knee = float.PositiveInfinity);

    /// <summary>The state of one channel under one partition.</summary>
    private sealed record PartitionState(Matrix Codes, Matrix Synthesis, Matrix Proposal);
}
