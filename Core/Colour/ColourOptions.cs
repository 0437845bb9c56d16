using PatchRestore.Tiling;

namespace PatchRestore;

/// <summary>The settings of <see cref="Restorer.RestoreColour"/>.</summary>
public sealed record ColourOptions
{
    /// <inheritdoc cref="FilterOptions.Strength"/>
    public double Strength { get; init; } = 100;

    /// <summary>The only part to measure and to change, or null for the whole picture.</summary>
    public Region? Area { get; init; }

    /// <inheritdoc cref="DeblurOptions.ToneCurve"/>
    public ToneCurve? ToneCurve { get; init; }

    /// <inheritdoc cref="RestoreOptions.Threads"/>
    public int Threads { get; init; } = Environment.ProcessorCount;

    internal FilterOptions AsFilterOptions() => new PlainFilterOptions { Strength = Strength, Area = Area, Threads = Threads };
}
