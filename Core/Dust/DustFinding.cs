using PatchRestore.Dust.Scratches;

namespace PatchRestore.Dust;

/// <summary>What is to be removed from a photo, and what is left.</summary>
/// <param name="Holes">The pixels to fill.</param>
/// <param name="Veils">The marks to correct.</param>
/// <param name="Marks">The pixels of both.</param>
/// <param name="White">The photo's value for white, which is under 1 where few bits fill a deep file.</param>
internal sealed record DustFinding(Mask Holes, IVeil[] Veils, Mask Marks, float White)
{
    /// <summary>How many separate marks those are.</summary>
    public int Count { get; } = Components.Count(Marks);

    /// <summary>How many of the candidates that are left can be expected to be damage.</summary>
    public required int Doubtful { get; init; }

    /// <summary>The straight lines that are left, which naming their kind would take.</summary>
    public required TransportScratch[] Lines { get; init; }

    public required bool UsesInfrared { get; init; }
}
