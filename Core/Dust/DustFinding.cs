using PatchRestore.Dust.Scratches;

namespace PatchRestore.Dust;

/// <summary>What is to be removed from a photo.</summary>
/// <param name="Holes">The pixels to fill.</param>
/// <param name="Notices">What was left, and why.</param>
internal sealed record DustFinding(Mask Holes, IReadOnlyList<string> Notices)
{
    /// <summary>The scratches to correct.</summary>
    public TransportScratch[] Scratches { get; init; } = [];

    /// <summary>The holes, and the pixels of those scratches.</summary>
    public Mask Marks { get; init; } = Holes;

    /// <summary>How many separate marks those are.</summary>
    public int Count => Components.Count(Marks);

    /// <summary>The photo's value for white.</summary>
    public float White { get; init; } = 1;
}
