namespace PatchRestore;

/// <summary>What <see cref="Restorer.RestorePhoto"/> did to a photo.</summary>
public sealed class PhotoReport
{
    internal PhotoReport(IReadOnlyList<(PhotoStage Stage, string Deed)> done, bool skipsStages)
    {
        string deeds = string.Join(", ", done.Select(step => step.Deed));
        Summary = done.Count > 0 ? $"{char.ToUpperInvariant(deeds[0])}{deeds[1..]}."
            : skipsStages ? "The stages that are on found nothing to restore, so the photo is unchanged."
            : "Nothing needed restoring, so the photo is unchanged.";
        Stages = [.. done.Select(step => step.Stage)];
    }

    /// <summary>One sentence, such as "Mended 41 cracks and specks, reduced grain, restored colour."</summary>
    public string Summary { get; }

    /// <summary>The stages that changed the photo, in their order.</summary>
    public IReadOnlyList<PhotoStage> Stages { get; }
}
