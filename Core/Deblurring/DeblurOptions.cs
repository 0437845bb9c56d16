namespace PatchRestore;

/// <summary>The settings of <see cref="Restorer.Deblur"/>.</summary>
public sealed record DeblurOptions : FilterOptions
{
    /// <summary>What the blur acted on. A lens blurs light, while most programs blur the stored values.</summary>
    public BlurredLight Light { get; init; }

    /// <summary>True forces <see cref="BlurredLight.Linear"/>. False leaves the choice to <see cref="Light"/>.</summary>
    public bool LinearLight { get; init; }

    /// <summary>The curve of the photo's colour profile, or null for sRGB's.</summary>
    public ToneCurve? ToneCurve { get; init; }

    /// <summary>
    /// Whether a small network ends the work. It leaves alone what has another blur or none, and removes ringing and raised
    /// noise.
    /// </summary>
    public bool Finish { get; init; } = true;

    /// <summary>Where to keep measurements between calls on one photo, or null to make them anew.</summary>
    public DeblurCache? Cache { get; init; }

    internal override void Check()
    {
        base.Check();
        if (!Enum.IsDefined(Light))
            throw new RestoreException($"{Light} is not a kind of light.");
        if (LinearLight && Light == BlurredLight.Stored)
            throw new RestoreException("A blur cannot have acted on both linear light and the stored values.");
    }
}
