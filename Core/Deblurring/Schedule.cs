namespace PatchRestore.Deblurring;

/// <summary>How long the recovery runs in linear light, and how its penalties grow meanwhile.</summary>
/// <param name="Rounds">Of the prior.</param>
/// <param name="Steps">On the data, in each round.</param>
/// <param name="FirstPenalty">As a share of the settled one.</param>
/// <param name="Growth">Of the penalty, from round to round.</param>
/// <param name="Thresholds">Of the codes. They set only the speed of convergence.</param>
internal sealed record Schedule(int Rounds, int Steps, float FirstPenalty, float Growth, (float Luma, float Chroma) Thresholds)
{
    /// <summary>Until the result has settled. Finding the height of a lamp takes more steps, and a weaker penalty.</summary>
    public static Schedule Full(bool hasLamps) =>
        new(Rounds: 14, Steps: hasLamps ? 3 : 2, FirstPenalty: hasLamps ? 0.08f : 0.35f, Growth: 1.15f, (0.18f, 0.1f));

    /// <summary>Until the detail is there. Later rounds would mostly remove noise, which the finish does better.</summary>
    public static Schedule BeforeFinish(bool hasLamps) =>
        hasLamps
            ? new(Rounds: 10, Steps: 3, FirstPenalty: 0.035f, Growth: 1.25f, (0.35f, 0.2f))
            : new(Rounds: 6, Steps: 2, FirstPenalty: 0.6f, Growth: 1.4f, (0.35f, 0.2f));
}
