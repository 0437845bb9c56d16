namespace PatchRestore.Colour;

/// <summary>
/// Undoes the fading of one dye, on sRGB values. They are nearly a power of the light, so a gain on the density is a power
/// of them.
/// </summary>
/// <param name="Black">The value that black has faded to.</param>
/// <param name="White">The value that the paper's stain has brought white to.</param>
/// <param name="Gain">What the density is multiplied by.</param>
internal readonly record struct DyeCurve(float Black, float White, float Gain)
{
    /// <summary>Added before the power, which would otherwise be flat or upright at black.</summary>
    private const float Flare = 0.25f;

    /// <summary>From three of the network's outputs, as Training/fading.py reads them.</summary>
    public static DyeCurve From(ReadOnlySpan<float> outputs)
    {
        float black = Math.Clamp(0.1f * outputs[0], -0.2f, 0.6f);
        return new(black, Math.Max(1 + 0.1f * outputs[1], black + 0.2f), MathF.Exp(Math.Clamp(0.3f * outputs[2], -1.5f, 1.5f)));
    }

    public float At(float value) => Math.Clamp((Bent(value) - Bent(Black)) / (Bent(White) - Bent(Black)), 0, 1);

    private float Bent(float value) => MathF.Pow(value + Flare, Gain);
}
