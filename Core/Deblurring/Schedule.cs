using PatchRestore.Solving;

namespace PatchRestore.Deblurring;

/// <summary>How long the recovery runs in linear light, and how its penalties change meanwhile.</summary>
/// <param name="Rounds">Of the prior.</param>
/// <param name="Steps">On the data, in each round.</param>
/// <param name="Blurred">The penalty on t = K x.</param>
/// <param name="Sharp">The penalty on z = x.</param>
internal sealed record Schedule(int Rounds, int Steps, SplitPenalty Blurred, SplitPenalty Sharp)
{
    /// <summary>Of the codes. They set only the speed of convergence.</summary>
    public (float Luma, float Chroma) Thresholds { get; private init; } = (0.25f, 0.1f);

    /// <summary>The chroma's nu over the luma's.</summary>
    public float ChromaWeight { get; private init; } = 2.2f;

    /// <summary>a, in the steps on the data.</summary>
    public float Relaxation { get; private init; } = Solver.Relaxation;

    /// <summary>Until the result has settled. Finding the height of a lamp takes more steps, and weaker penalties.</summary>
    public static Schedule Full(bool hasLamps) =>
        Rising(rounds: 14, steps: hasLamps ? 3 : 2, hasLamps ? 0.08f : 0.35f, growth: 1.15f) with { Thresholds = (0.18f, 0.1f) };

    /// <summary>
    /// Until the detail is there. Later rounds would mostly remove noise, which the finish does better. In so few rounds, falling
    /// penalties get further than rising ones.
    /// </summary>
    public static Schedule Brief(bool hasLamps) =>
        hasLamps
            ? new(Rounds: 8, Steps: 3, new(0.33f, 0.73f), new(0.04f, 0.85f)) { Relaxation = 1.85f }
            : new(Rounds: 4, Steps: 2, new(1.6f, 0.7f), new(0.045f, 1));

    /// <summary>
    /// The same for a found kernel. Its error rings less under rising penalties, so the finish believes it in more of the photo.
    /// </summary>
    public static Schedule Wary(bool hasLamps) =>
        (hasLamps ? Rising(rounds: 10, steps: 4, 0.035f, growth: 1.2f) : Rising(rounds: 6, steps: 2, 0.6f, growth: 1.4f)) with
        {
            Thresholds = (0.35f, 0.2f),
            ChromaWeight = 4,
        };

    private static Schedule Rising(int rounds, int steps, float first, float growth)
    {
        const float SharpShare = 1 / 8f;
        return new(rounds, steps, new(first, growth, Most: 1), new(SharpShare * first, growth, Most: SharpShare));
    }
}
