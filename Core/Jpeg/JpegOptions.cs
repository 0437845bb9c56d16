using PatchRestore.Tiling;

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

    internal FilterOptions AsFilterOptions() => new PlainFilterOptions { Strength = Strength, Area = Area, Threads = Threads };
}
