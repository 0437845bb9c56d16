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

    /// <summary>Enough for a result that is only learned from.</summary>
    private const int DraftIterations = 12;

    /// <summary>Relearning draws this many samples for each patch of the hole, within these bounds.</summary>
    private const int SamplesPerPatch = 8,
        FewestSamples = 384,
        MostSamples = 1024;

    /// <summary>With more, it would only learn so few samples by heart.</summary>
    private const int LearningIterations = 12;

    // The data are exact, so the thresholds set only how fast the codes settle. Chroma is much fainter than luma.
    private static readonly DictionaryPrior.Sparsity Luma = new(0, Threshold: 0.45f),
        Chroma = new(0, Threshold: 0.06f);

    /// <summary>Where it relearns, this is Algorithm 2: recover, learn the atoms anew from that, and recover with them.</summary>
    public static void Run(ThinHole hole, PatchDictionary dictionary, bool relearns, Job job)
    {
        int[][] partitions = hole.Canvas.Corners(Partition.Spread, hole.Needed);
        if (partitions[0].Length == 0)
        {
            job.Advance(1);
            return;
        }
        if (relearns)
        {
            Solve(hole, partitions, dictionary, DraftIterations, job.Part(0.2));
            dictionary = Relearn(hole.Canvas, partitions[0].Length, dictionary, job.Part(0.4));
        }
        Solve(hole, partitions, dictionary, Iterations, relearns ? job.Part(0.4) : job);
    }

    private static void Solve(ThinHole hole, int[][] partitions, PatchDictionary dictionary, int iterations, Job job) =>
        hole.Canvas.Briefly(() =>
        {
            Planes image = hole.Canvas.Colours;
            var prior = new DictionaryPrior(dictionary.Tables, partitions, image, Luma, Chroma);
            Solver.Run(prior, new PixelData(image.Clone(), hole.Settled), iterations, image, job);
        });

    private static PatchDictionary Relearn(Canvas canvas, int patches, PatchDictionary dictionary, Job job)
    {
        // The more of the picture is guessed, the less its patches should move the atoms.
        float guessed = 1 - (float)Vectors.Dot(canvas.Known.All, canvas.Known.All) / canvas.Seen.Area;
        int count = Math.Clamp(SamplesPerPatch * patches, FewestSamples, MostSamples);
        return dictionary.Relearn([canvas.Cut(canvas.Colours.Luma, canvas.Seen)], count, LearningIterations, 4 * guessed, job);
    }
}
