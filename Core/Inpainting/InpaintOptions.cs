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

    /// <summary>1 for as much grain as the surroundings have.</summary>
    internal float GrainAmount => (float)Grain / 100;

    internal override void Check()
    {
        base.Check();
        if (Grain is not (>= 0 and <= 200))
            throw new RestoreException("The grain must be from 0 to 200 percent.");
    }
}
