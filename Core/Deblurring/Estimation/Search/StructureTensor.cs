namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>Sums of the products of a picture's differences, which say how much detail runs each way.</summary>
internal readonly record struct StructureTensor(float Across, float Down, float Both)
{
    /// <summary>The detail in an average direction.</summary>
    public float Mean => (Across + Down) / 2;

    /// <summary>The detail in the direction that has least: the smaller eigenvalue.</summary>
    public float Weakest => Math.Max(0, Mean - float.Hypot((Across - Down) / 2, Both));

    public static StructureTensor operator +(StructureTensor a, StructureTensor b) =>
        new(a.Across + b.Across, a.Down + b.Down, a.Both + b.Both);

    public static StructureTensor operator *(StructureTensor a, float factor) =>
        new(factor * a.Across, factor * a.Down, factor * a.Both);

    public static StructureTensor Of(float across, float down) => new(across * across, down * down, across * down);
}
