namespace PatchRestore.Deblurring;

/// <summary>
/// The weight of a split, as a share of the one that suits a picture's typical brightness. A strong one settles the shadows
/// quickly, and a weak one the lamps, so it sweeps over a range.
/// </summary>
/// <param name="First">In the first round.</param>
/// <param name="Growth">From round to round.</param>
/// <param name="Most">Where the growth ends.</param>
internal readonly record struct SplitPenalty(float First, float Growth, float Most = float.PositiveInfinity)
{
    public float In(int round) => Math.Min(Most, First * MathF.Pow(Growth, round));

    /// <summary>
    /// The round before's weight over this one's. A proposal lies off its estimate by the multiplier over the weight, so it keeps
    /// this share of that distance.
    /// </summary>
    public float KeptIn(int round) => In(Math.Max(0, round - 1)) / In(round);
}
