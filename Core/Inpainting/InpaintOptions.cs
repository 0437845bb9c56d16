namespace PatchRestore;

/// <summary>The settings of <see cref="Restorer.Inpaint"/>.</summary>
public sealed record InpaintOptions() : RestoreOptions(Adaptation.Full)
{
    /// <summary>Chooses among the possible fills of a wide hole. Thin holes have only one.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// How much of the surroundings' grain and fine detail a fill is given, from 0 to 200 percent. At 100 it matches them. At 0
    /// it is smoother, and on average nearer to what was there.
    /// </summary>
    public double Grain { get; init; } = 100;

    /// <summary>
    /// The only pixels that a wide hole may copy, or null for any. Other pixels over 40 px from the holes have no effect on a
    /// fill. Thin holes are recovered from their rim, whatever the source.
    /// </summary>
    public Mask? Source { get; init; }

    /// <summary>Narrows each hole's source to a direction.</summary>
    public SourceDirection TakeFrom { get; init; }

    /// <summary>Narrows it to a square around this pixel, however far from the holes, or null to take from around them.</summary>
    public (int X, int Y)? SourcePoint { get; init; }

    /// <summary>Narrows it to this many pixels from the holes or the point, or null to follow each hole's size.</summary>
    public int? SourceDistance { get; init; }

    /// <summary>The least that <see cref="SourceDistance"/> can be.</summary>
    public static int LeastSourceDistance => 20;

    /// <summary>Leaves out the second pass of similar patches.</summary>
    internal bool TakesOnePass { get; init; }

    /// <summary>1 for as much grain as the surroundings have.</summary>
    internal float GrainAmount => (float)Grain / 100;

    internal override void Check()
    {
        base.Check();
        if (Grain is not (>= 0 and <= 200))
            throw new RestoreException("The grain must be from 0 to 200 percent.");
        if (!Enum.IsDefined(TakeFrom))
            throw new RestoreException($"{TakeFrom} is not a direction to take from.");
        if (SourceDistance < LeastSourceDistance)
            throw new RestoreException($"The source is too small: its distance must be at least {LeastSourceDistance} pixels.");
    }
}
