using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// Estimates kernels from coarse to fine by turns: a picture of sharp steps that explains the photo under the kernel, then the
/// kernel that best maps those steps to the photo. A kernel's support follows its light from scale to scale, which finds its
/// size. Each preprocessing of the photo has a kernel of its own.
/// </summary>
internal sealed class FreeFormSearch(BlurSample sample)
{
    public const float ScaleStep = 1.4142f;

    private const int SmallestWindow = 400,
        WindowPerKernel = 5,
        SmallestJudged = 32;
    private const int CoarsestReach = 3,
        GrowthPerScale = 8,
        GrowthPerRound = 3;

    /// <summary>A kernel this wide shows its shape, and finer scales only add detail to it.</summary>
    public const int SettledSide = 64;

    // In the units of BlurEvidence.
    private const double ClearLead = 0.05,
        Convincing = 0.15;

    /// <summary>Strong edges find the shape of a kernel, and then fainter ones fill it in.</summary>
    public static float StepCost(float progress) => 0.01f * MathF.Pow(0.15f, progress);

    public BlurKernel[] Run(int reach, Job job)
    {
        int coarsest = Math.Max(0, (int)MathF.Ceiling(MathF.Log((float)reach / CoarsestReach, ScaleStep)));
        Guess[] guesses = [.. Preprocessing.All.Select(preprocessing => new Guess(preprocessing, KernelShape.Point()))];
        for (int level = coarsest; level >= 0; level--)
        {
            float scale = MathF.Pow(ScaleStep, -level);
            if (level < coarsest)
                guesses = [.. guesses.Select(guess => guess with { Kernel = KernelShape.Enlarge(guess.Kernel, ScaleStep) })];

            // Its window would take hundreds of megabytes, for detail that no deblurring of that size can use.
            if (Widest(guesses) > 3 * SettledSide)
            {
                job.Advance(1.0 / (coarsest + 1));
                continue;
            }
            GreyPicture window = sample.View(Math.Max(SmallestWindow, WindowPerKernel * Widest(guesses)), scale, job);

            // A coarse scale can mistake the scene for the blur, so the inherited kernels have to beat a fresh start.
            int shortSide = Math.Min(window.Known.Rows, window.Known.Columns);
            bool isJudged = level > 0 && level < coarsest && guesses.Length > 1 && shortSide >= SmallestJudged;
            if (isJudged)
                guesses = [.. guesses, guesses[0] with { Kernel = KernelShape.Point() }];
            Job each = job.Part(1.0 / (coarsest + 1) / guesses.Length).SharedBy(guesses.Length);
            guesses = job.Map(guesses, guess => Improve(guess, window, (int)MathF.Ceiling(reach * scale), level == 0, each));
            if (isJudged)
                guesses = Rank(guesses, new BlurEvidence(window, Widest(guesses), job), isLastChance: level == 1, job);
        }
        return Array.ConvertAll(guesses, guess =>
            KernelShape.ToKernel(KernelShape.Frame(guess.Kernel, Math.Min(reach, guess.Kernel.Columns / 2)))
        );
    }

    private static int Widest(Guess[] guesses) => guesses.Max(guess => guess.Kernel.Columns);

    /// <summary>
    /// Puts the best first. The last guess is the fresh start. The best kernel replaces those that it clearly beats, but only if
    /// it is convincing or they are worse than none: a wide kernel can look poor for several scales, and once lost it stays lost.
    /// </summary>
    private static Guess[] Rank(Guess[] guesses, BlurEvidence evidence, bool isLastChance, Job job)
    {
        double[] scores = job.Map(guesses, guess => evidence.For(KernelShape.ToKernel(guess.Kernel)));
        double best = scores.Max();
        Matrix leader = guesses[Array.IndexOf(scores, best)].Kernel;
        bool isSure = isLastChance || best >= Convincing;
        bool IsBeaten(int index) => scores[index] < (isSure ? best : Math.Min(best, 0)) - ClearLead;
        Guess[] ranked =
        [
            .. Enumerable
                .Range(0, guesses.Length - 1)
                .OrderByDescending(index => scores[index])
                .Select(index => IsBeaten(index) ? guesses[index] with { Kernel = leader } : guesses[index]),
        ];
        return isSure && ranked[0].Kernel.Columns >= SettledSide ? ranked[..1] : ranked;
    }

    private static Guess Improve(Guess guess, GreyPicture window, int reach, bool isFinest, Job job) =>
        WorkspacePool.Lend(workspace =>
        {
            Matrix kernel = guess.Kernel;
            reach = Math.Min(reach, kernel.Columns / 2 + GrowthPerScale);
            var edges = new EdgeModel(window, guess.Preprocessing, reach, workspace, job);
            int rounds = kernel.Columns > 1.5 * SettledSide ? 4 : isFinest ? 12 : 5;
            for (int round = 1; round <= rounds; round++)
            {
                // Dropping faint light keeps noise from growing. Once the shape has settled, less has to go.
                float faint = isFinest ? (round == rounds ? 0.02f : 0.035f) : 0.06f;
                kernel = KernelShape.Frame(kernel, Math.Min(reach, KernelShape.Reach(kernel) + GrowthPerRound));
                KernelFit fit = edges.Explain(kernel, StepCost((round - 1f) / (rounds - 1)), job);
                kernel = KernelShape.Tidy(fit.Solve(kernel), faint);
                job.Advance(1.0 / rounds);
            }
            return guess with { Kernel = kernel };
        });

    private sealed record Guess(Preprocessing Preprocessing, Matrix Kernel);
}
