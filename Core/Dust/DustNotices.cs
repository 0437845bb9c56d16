using PatchRestore.Dust.Scratches;

namespace PatchRestore.Dust;

/// <summary>Tells the user how many marks were left, and which setting would take them.</summary>
internal static class DustNotices
{
    public const string NothingFound = "No dust was found, so the picture is unchanged.";

    /// <summary>A sensitivity is suggested in these steps, and a kind rather than one above the limit.</summary>
    private const int Step = 5,
        HighestAdvised = 80;

    /// <summary>The share of the marks that the suggested setting should take.</summary>
    private const double Most = 0.8;

    /// <param name="survey">What was measured.</param>
    /// <param name="options">The settings.</param>
    /// <param name="changes">Whether anything is taken.</param>
    /// <param name="candidates">Those within the largest size, by whether they are taken.</param>
    /// <param name="scratches">Those that are left.</param>
    public static IEnumerable<string> For(
        DustSurvey survey,
        DustOptions options,
        bool changes,
        ILookup<bool, Candidate> candidates,
        IEnumerable<TransportScratch> scratches
    )
    {
        if (options.Infrared is not null)
            yield return "The extra channel does not look like an infrared scan of colour film, so it was not used.";
        bool isAutomatic = options.Kind == DustKind.Auto,
            mayBeDust = !changes && candidates[false].Any(IsLikely);
        if (!changes)
        {
            yield return isAutomatic && survey.IsPage
                ? "This looks like a page, on which ink could be taken for dust, so it is unchanged."
                : mayBeDust ? "No dust was found for certain, so the picture is unchanged."
                : NothingFound;
        }

        // Dust is mostly of one kind, so the other's likely marks are likely the picture's own.
        Candidate[] likely = [.. candidates.SelectMany(marks => marks).Where(IsLikely)];
        DustKind kind = isAutomatic ? KindOf(2 * likely.Count(mark => mark.IsBright) > likely.Length) : options.Kind;
        Candidate[] left =
        [
            .. candidates[false].Where(mark => IsLikely(mark) && (kind == DustKind.Both || kind == KindOf(mark.IsBright))),
        ];
        if (Advice(survey, options, kind, thresholds => left.Select(thresholds.SensitivityFor)) is { } advice)
        {
            string reason = isAutomatic && survey.IsStarry && kind == DustKind.Bright ? "like stars" : "too few or too doubtful";
            yield return $"{Count(left.Length, "possible mark was", "possible marks were")} left as {reason}. {advice}";
        }

        foreach (IGrouping<DustKind, TransportScratch> side in scratches.GroupBy(scratch => KindOf(scratch.IsBright)))
        {
            var named = new DustThresholds(survey, side.Key);
            if (isAutomatic && side.Count(scratch => named.SensitivityFor(scratch) < options.Sensitivity) is > 0 and int count)
            {
                yield return $"{Count(count, "straight line", "straight lines")} across the frame stayed, since a wire "
                    + $"looks just like a scratch. Setting the kind to {Name(side.Key)} would take {Them(count)}.";
            }
        }
    }

    private static bool IsLikely(Candidate mark) => mark is { IsDoubtful: false, Scale: 1 };

    private static DustKind KindOf(bool isBright) => isBright ? DustKind.Bright : DustKind.Dark;

    private static string Name(DustKind kind) => kind == DustKind.Bright ? "bright" : "dark";

    private static string Them(int count) => count == 1 ? "it" : "them";

    private static string Count(int count, string one, string several) => $"{count} {(count == 1 ? one : several)}";

    /// <summary>Null if no setting takes any of the marks.</summary>
    private static string? Advice(
        DustSurvey survey,
        DustOptions options,
        DustKind named,
        Func<DustThresholds, IEnumerable<double>> sensitivities
    )
    {
        (DustKind kind, double[] needed) = (options.Kind, Needed(options.Kind));
        if (needed.Length == 0)
            return null;
        if (Enough() > HighestAdvised)
            (kind, needed) = (named, Needed(named));
        double sensitivity = Math.Clamp(Enough(), options.Sensitivity, 100);
        int taken = needed.Count(least => least < sensitivity);
        string setting =
            kind == options.Kind ? $"A sensitivity of {sensitivity:0}"
            : sensitivity == options.Sensitivity ? $"Setting the kind to {Name(kind)}"
            : $"Setting the kind to {Name(kind)} and the sensitivity to {sensitivity:0}";
        return taken == 0 ? null : $"{setting} would take {(taken < needed.Length ? $"{taken} of them" : Them(taken))}.";

        double[] Needed(DustKind chosen) => [.. sensitivities(new(survey, chosen)).Order()];
        double Enough() => Step * (Math.Floor(needed[(int)(Most * needed.Length)] / Step) + 1);
    }
}
