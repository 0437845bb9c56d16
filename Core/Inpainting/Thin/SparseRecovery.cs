using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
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

    /// <summary>Relearning draws this many samples for each patch of the hole, and for a lone spot no fewer than this.</summary>
    private const int SamplesPerPatch = 8,
        FewestSamples = 384;

    /// <summary>It iterates this often for the most samples, and less for fewer, which it would only learn by heart.</summary>
    private const int MostLearningIterations = 20,
        FewestLearningIterations = 12;

    // The data are exact, so the thresholds set only how fast the codes settle. Chroma is much fainter than luma.
    private static readonly DictionaryPrior.Sparsity Luma = new(0, Threshold: 0.45f),
        Chroma = new(0, Threshold: 0.06f);

    public static void Run(ThinHole hole, PatchDictionary dictionary, Job job)
    {
        Planes image = hole.Canvas.Colours;
        int[][] partitions = hole.Canvas.Corners(Partition.Spread, hole.Needed);
        if (partitions[0].Length == 0)
        {
            job.Advance(1);
            return;
        }
        var prior = new DictionaryPrior(dictionary.Tables, partitions, image, Luma, Chroma);
        Solver.Run(prior, new PixelData(image.Clone(), hole.Settled), Iterations, image, job);
    }

    /// <summary>Algorithm 2: learns the atoms anew from the result so far, and recovers with them.</summary>
    public static void RelearnAndRun(ThinHole hole, PatchDictionary dictionary, Job job)
    {
        Canvas canvas = hole.Canvas;

        // The more of the picture is guessed, the less its patches should move the atoms.
        float guessed = 1 - (float)Vectors.Dot(canvas.Known.All, canvas.Known.All) / canvas.Seen.Area;
        int patches = canvas.Corners(Partition.Spread, hole.Needed)[0].Length,
            count = Math.Clamp(SamplesPerPatch * patches, FewestSamples, PatchDictionary.RelearningPatches),
            iterations = Math.Max(FewestLearningIterations, MostLearningIterations * count / PatchDictionary.RelearningPatches);
        Matrix luma = canvas.Cut(canvas.Colours.Luma, canvas.Seen);
        PatchDictionary adapted =
            patches == 0 ? dictionary : dictionary.Relearn([luma], count, iterations, anchor: 4 * guessed, job.Part(0.5));
        if (adapted == dictionary)
            job.Advance(0.5);
        else
            Run(hole, adapted, job.Part(0.5));
    }
}
