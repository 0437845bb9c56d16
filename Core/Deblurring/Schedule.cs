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

    /// <summary>Until the result has settled. Finding the height of a lamp takes more steps, and weaker penalties.</summary>
    public static Schedule Full(bool hasLamps) =>
        Rising(rounds: 14, steps: hasLamps ? 3 : 2, hasLamps ? 0.08f : 0.35f, growth: 1.15f) with { Thresholds = (0.18f, 0.1f) };

    /// <summary>
    /// Until the detail is there. Later rounds would mostly remove noise, which the finish does better. In so few rounds, only a
    /// falling penalty gets far enough in the highlights. A rising one raises less grain under a kernel of the wrong size.
    /// </summary>
    public static Schedule Brief(bool hasHighlights) =>
        hasHighlights
            ? new(Rounds: 4, Steps: 2, Blurred: new(1.6f, 0.7f), Sharp: new(0.045f, 1))
            : Rising(rounds: 4, steps: 2, 0.6f, growth: 1.5f) with { Thresholds = (0.3f, 0.2f), ChromaWeight = 4 };

    /// <summary>The same where that would ring: beside a lamp, and under a found kernel, which is never exact.</summary>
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
