namespace PatchRestore;

/// <summary>The settings that every restoration has.</summary>
public abstract record RestoreOptions
{
    private protected RestoreOptions(Adaptation adaptation) => Adaptation = adaptation;

    /// <summary>The dictionary to start from.</summary>
    public PatchDictionary Dictionary { get; init; } = PatchDictionary.Bundled;

    /// <summary>How to adapt to the image: fully by default for inpainting, and not at all otherwise.</summary>
    public Adaptation Adaptation { get; init; }

    /// <summary>The most threads to use. The result does not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    internal virtual void Check()
    {
        ArgumentNullException.ThrowIfNull(Dictionary);
        if (Threads < 1)
            throw new RestoreException("The number of threads must be at least 1.");
    }
}

/// <summary>The settings of <see cref="Restorer.Inpaint"/>.</summary>
public sealed record InpaintOptions() : RestoreOptions(Adaptation.Full)
{
    /// <summary>Chooses among the possible fills of a wide hole. Thin holes have only one.</summary>
    public int Seed { get; init; }
}

/// <summary>The settings of a restoration that changes every pixel.</summary>
public abstract record FilterOptions : RestoreOptions
{
    private protected FilterOptions()
        : base(Adaptation.None) { }

    /// <summary>The standard deviation of the noise in 8-bit grey levels, or null to estimate it.</summary>
    public double? Noise { get; init; }

    /// <summary>How far to go from the original towards the restored picture, from 0 to 100 percent.</summary>
    public double Strength { get; init; } = 100;

    /// <summary>The only part to change, or null for the whole picture. Its surroundings are read too.</summary>
    public Region? Area { get; init; }

    internal override void Check()
    {
        base.Check();
        if (Noise is not (null or (>= 0 and <= 255)))
            throw new RestoreException("The noise level must be from 0 to 255 grey levels.");
        if (Strength is not (>= 0 and <= 100))
            throw new RestoreException("The strength must be from 0 to 100 percent.");
    }
}

/// <summary>The settings of <see cref="Restorer.Deblur"/>.</summary>
public sealed record DeblurOptions : FilterOptions
{
    /// <summary>
    /// Whether to undo the sRGB tone curve first. A lens blurs light, while most programs blur the stored values.
    /// </summary>
    public bool LinearLight { get; init; }
}

/// <summary>The settings of <see cref="Restorer.Denoise"/>.</summary>
public sealed record DenoiseOptions : FilterOptions;
