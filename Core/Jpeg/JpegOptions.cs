namespace PatchRestore;

/// <summary>The settings of <see cref="Restorer.RepairJpeg"/>.</summary>
public sealed record JpegOptions
{
    /// <inheritdoc cref="FilterOptions.Strength"/>
    public double Strength { get; init; } = 100;

    /// <inheritdoc cref="FilterOptions.Area"/>
    public Region? Area { get; init; }

    /// <inheritdoc cref="RestoreOptions.Threads"/>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The repair is a filter too, though it has no use for a dictionary or a noise level.</summary>
    internal FilterOptions AsFilterOptions() => new Plain { Strength = Strength, Area = Area, Threads = Threads };

    private sealed record Plain : FilterOptions;
}
