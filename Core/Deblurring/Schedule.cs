namespace PatchRestore.Deblurring;

/// <summary>How long the recovery runs in linear light, and how its penalties grow meanwhile.</summary>
/// <param name="Rounds">Of the prior.</param>
/// <param name="Steps">On the data, in each round.</param>
/// <param name="FirstPenalty">As a share of the settled one.</param>
/// <param name="Growth">Of the penalty, from round to round.</param>
/// <param name="Thresholds">Of the codes. They set only the speed of convergence.</param>
/// <param name="ChromaWeight">The chroma's nu over the luma's.</param>
internal sealed record Schedule(
    int Rounds,
    int Steps,
    float FirstPenalty,
    float Growth,
    (float Luma, float Chroma) Thresholds,
    float ChromaWeight = 2.2f
)
{
    /// <summary>Until the result has settled. Finding the height of a lamp takes more steps, and a weaker penalty.</summary>
    public static Schedule Full(bool hasLamps) =>
        new(Rounds: 14, Steps: hasLamps ? 3 : 2, FirstPenalty: hasLamps ? 0.08f : 0.35f, Growth: 1.15f, (0.18f, 0.1f));

    /// <summary>
    /// Until the detail is there. Later rounds would mostly remove noise, which the finish does better. A found kernel gets more,
    /// or the finish would take what has not settled for its misfit.
    /// </summary>
    public static Schedule BeforeFinish(bool hasLamps, bool isFound) =>
        hasLamps ? new(Rounds: 10, Steps: 4, FirstPenalty: 0.035f, Growth: 1.2f, (0.35f, 0.2f), ChromaWeight: 4)
        : isFound ? new(Rounds: 6, Steps: 2, FirstPenalty: 0.6f, Growth: 1.4f, (0.35f, 0.2f), ChromaWeight: 4)
        : new(Rounds: 4, Steps: 2, FirstPenalty: 0.6f, Growth: 1.5f, (0.3f, 0.2f), ChromaWeight: 4);
}
