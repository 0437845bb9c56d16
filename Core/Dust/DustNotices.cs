using PatchRestore.Dust.Scratches;

namespace PatchRestore.Dust;

/// <summary>Tells the user how many marks were mended, and what was left.</summary>
internal static class DustNotices
{
    public static IEnumerable<string> For(DustFinding found, DustOptions options)
    {
        if (options.Infrared is not null && !found.UsesInfrared)
            yield return "The extra channel does not look like an infrared scan of colour film, so it was not used.";
        yield return found.Count > 0 ? $"{(options.Preview ? "Found" : "Mended")} {Count(found.Count, "mark", "marks")}."
            : found.Doubtful > 0 ? "No dust was found for certain, so the picture is unchanged."
            : "No dust was found, so the picture is unchanged.";

        // A bolder setting for the whole photo would take its own detail with them.
        if (found.Doubtful > 0)
        {
            string advice = options.Within is null ? "Select just the damaged part and try again." : "Heal any that you see.";
            yield return $"About {Count(found.Doubtful, "doubtful mark was", "doubtful marks were")} left. {advice}";
        }
        foreach (IGrouping<bool, TransportScratch> side in found.Lines.GroupBy(line => line.IsBright))
        {
            yield return $"{Count(side.Count(), "straight line", "straight lines")} across the frame stayed, since a wire looks "
                + $"just like a scratch. If that is damage, select it and set the kind to {(side.Key ? "bright" : "dark")}.";
        }
    }

    private static string Count(int count, string one, string several) => $"{count} {(count == 1 ? one : several)}";
}
