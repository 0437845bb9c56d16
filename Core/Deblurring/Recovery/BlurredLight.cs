namespace PatchRestore;

/// <summary>What a blur acted on.</summary>
public enum BlurredLight
{
    /// <summary>Decide from the photo.</summary>
    Auto,

    /// <summary>On light, before the tone curve, as in a camera.</summary>
    Linear,

    /// <summary>On the stored values, as in most programs.</summary>
    Stored,
}
