namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// The continuation of the recovery in linear light. Weak penalties find a lamp's height and strong ones settle the shadows, so
/// they start the lower, and take the more steps to rise, the further the light may lie above white.
/// </summary>
/// <param name="Stops">How many doublings above white that is.</param>
/// <param name="ExtraRounds">Beyond those that bring the detail back. They mostly remove noise.</param>
internal sealed record Schedule(int Stops, int ExtraRounds)
{
    /// <summary>The extra rounds after which nothing changes any more.</summary>
    public const int Converged = 9;

    /// <summary>The penalty on z = x over that on t = K x.</summary>
    public const float SharpShare = 1 / 8f;

    /// <summary>Of the prior.</summary>
    public int Rounds => 4 + 3 * Stops / 2 + ExtraRounds;

    /// <summary>On the data, in each round.</summary>
    public int Steps => 2 + Stops / 2;

    /// <summary>Of the luma's codes. It sets only the speed of convergence.</summary>
    public float Threshold => 0.32f - 0.015f * ExtraRounds;

    /// <summary>On t = K x, as a share of the one that suits the picture's typical brightness.</summary>
    public float Penalty(int round) => Math.Min(1, MathF.ScaleB(0.6f, -Stops) * MathF.Pow(5.5f, (float)round / Rounds));

    /// <summary>A proposal lies off its estimate by the multiplier over the penalty, so it keeps this share of that.</summary>
    public float Kept(int round) => Penalty(Math.Max(0, round - 1)) / Penalty(round);
}
