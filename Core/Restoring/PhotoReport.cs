namespace PatchRestore;

/// <summary>What <see cref="Restorer.RestorePhoto"/> did to a photo.</summary>
public sealed class PhotoReport
{
    internal PhotoReport(IReadOnlyList<(PhotoStage Stage, string Deed)> done, bool skipsStages, double change)
    {
        string deeds = string.Join(", ", done.Select(step => step.Deed));
        Summary = done.Count > 0 ? $"{char.ToUpperInvariant(deeds[0])}{deeds[1..]}."
            : skipsStages ? "The stages that are on found nothing to restore, so the photo is unchanged."
            : "Nothing needed restoring, so the photo is unchanged.";
        (Stages, Change) = ([.. done.Select(step => step.Stage)], change);
    }

    /// <summary>One sentence, such as "Mended 41 cracks and specks, reduced grain, restored colour."</summary>
    public string Summary { get; }

    /// <summary>The stages that changed the photo, in their order.</summary>
    public IReadOnlyList<PhotoStage> Stages { get; }

    /// <summary>
    /// How much it changed: the root mean square of the difference, in 8-bit grey levels, on rows spread over the photo.
    /// </summary>
    public double Change { get; }
}
