namespace PatchRestore.Dust.Scratches;

/// <summary>Which transport scratches are taken. A dark one must be named, since a wire looks just the same.</summary>
internal static class ScratchChoice
{
    /// <summary>What a scratch must show where its kind is named, and where it is not.</summary>
    private static readonly Demand Named = new(Significance: 6, Presence: 0.7f),
        Unnamed = new(Significance: 9, Presence: 0.95f);

    /// <summary>If its kind is not named, it must be fainter than paint, and cross things that differ in brightness.</summary>
    private const float FaintOpacity = 0.35f,
        VariedBackground = 0.12f;

    public static bool Takes(TransportScratch scratch, Region frame, DustOptions options)
    {
        double widestUnnamed = 3 + Math.Sqrt(frame.Area) / 500; // In pixels. A stripe on a road is wider.
        bool isUnmistakable = scratch is { IsBright: true, Opacity: < FaintOpacity, BackgroundRange: > VariedBackground }
            && scratch.Width <= widestUnnamed;
        Demand? demand = options.Names(scratch.IsBright) ? Named
            : options.Kind == DustKind.Auto && isUnmistakable ? Unnamed
            : null;

        // The highest sensitivity asks for half the significance, and the lowest for twice.
        return scratch.Presence > demand?.Presence && scratch.Significance > demand.Significance * Math.Pow(2, -options.Boldness);
    }

    private sealed record Demand(float Significance, float Presence);
}
