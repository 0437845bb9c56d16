namespace PatchRestore;

/// <summary>The settings of <see cref="Restorer.EstimateBlur"/>.</summary>
public sealed record BlurSearchOptions
{
    /// <summary>The least that <see cref="MaxSize"/> can be.</summary>
    public static int SmallestSize => 5;

    /// <summary>The most that <see cref="MaxSize"/> can be, and its default.</summary>
    public static int LargestSize => 255;

    /// <summary>The widest kernel to consider, in pixels. A small area lowers it further.</summary>
    public int MaxSize { get; init; } = LargestSize;

    /// <summary>The part of the picture to look at, or null for all of it.</summary>
    public Region? Area { get; init; }

    /// <summary>The curve of the photo's colour profile, or null for sRGB's.</summary>
    public ToneCurve? ToneCurve { get; init; }

    /// <summary>Where to keep the finding between calls on one photo, or null to search anew.</summary>
    public DeblurCache? Cache { get; init; }

    /// <summary>The most threads to use. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    internal void Check()
    {
        if (MaxSize < SmallestSize || MaxSize > LargestSize)
            throw new RestoreException($"The widest blur to look for must be from {SmallestSize} to {LargestSize} pixels.");
        if (Threads < 1)
            throw new RestoreException("The number of threads must be at least 1.");
    }
}
