using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;
using PatchRestore.Solving.Sparse;

namespace PatchRestore.Inpainting.Thin;

/// <summary>
/// Xu and Yin's recovery: minimises |y|_1 subject to the known pixels, under three coupled partitions, on the patches that touch
/// a hole.
/// </summary>
internal static class SparseRecovery
{
    private const int Iterations = 24;

    /// <summary>Relearning draws this many samples for each patch of the hole, within these bounds.</summary>
    private const int SamplesPerPatch = 8,
        FewestSamples = 384,
        MostSamples = 2048;

    /// <summary>It iterates this often for the most samples, and less for fewer, which it would only learn by heart.</summary>
    private const int MostLearningIterations = 20,
        FewestLearningIterations = 12;

    // The data are exact, so the thresholds set only how fast the codes settle. Chroma is much fainter than luma.
    private static readonly DictionaryPrior.Sparsity Luma = new(0, Threshold: 0.45f),
        Chroma = new(0, Threshold: 0.06f);

    /// <summary>Where it relearns, this is Algorithm 2: recover, learn the atoms anew from that, and recover with them.</summary>
    public static void Run(ThinHole hole, PatchDictionary dictionary, Adaptation adaptation, Job job)
    {
        int[][] partitions = hole.Canvas.Corners(Partition.Spread, hole.Needed);
        if (partitions[0].Length == 0)
        {
            job.Advance(1);
            return;
        }
        if (adaptation.HasFlag(Adaptation.Dictionary))
        {
            // After similar patches, it does not show whether the atoms were learned with half the effort.
            int saving = adaptation.HasFlag(Adaptation.SimilarPatches) ? 2 : 1,
                samples = Math.Clamp(SamplesPerPatch * partitions[0].Length, FewestSamples, MostSamples / saving);
            Solve(hole, partitions, dictionary, Iterations / saving, job.Part(0.2));
            (dictionary, job) = (Relearn(hole.Canvas, samples, dictionary, job.Part(0.4)), job.Part(0.4));
        }
        Solve(hole, partitions, dictionary, Iterations, job);
    }

    private static void Solve(ThinHole hole, int[][] partitions, PatchDictionary dictionary, int iterations, Job job) =>
        hole.Canvas.WithScratchMemory(() =>
        {
            Planes image = hole.Canvas.Colours;
            var prior = new DictionaryPrior(dictionary.Tables, partitions, image, Luma, Chroma);
            Solver.Run(prior, new PixelData(image.Clone(), hole.Settled), iterations, image, job);
        });

    private static PatchDictionary Relearn(Canvas canvas, int samples, PatchDictionary dictionary, Job job)
    {
        // The more of the picture is guessed, the less its patches should move the atoms.
        float guessed = 1 - (float)Vectors.Dot(canvas.Known.All, canvas.Known.All) / canvas.Seen.Area;
        int iterations = Math.Max(FewestLearningIterations, MostLearningIterations * samples / MostSamples);
        return dictionary.Relearn([canvas.Cut(canvas.Colours.Luma, canvas.Seen)], samples, iterations, anchor: 4 * guessed, job);
    }
}
