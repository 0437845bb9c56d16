namespace PatchRestore.Cli;

/// <summary>What a command makes of one photo.</summary>
/// <param name="Restoration">Null leaves the photo unchanged: in its own format, the output then has the same bytes.</param>
internal sealed record Outcome(Restoration? Restoration)
{
    /// <summary>
    /// Given the path that <see cref="Batch.AlsoWrites"/> settled for this photo, writes that file. It is called only if the
    /// option was given, and the file appears only if the photo succeeds.
    /// </summary>
    public Action<string, Stream>? WriteSideFile { get; init; }

    /// <summary>Where the stages are chosen for each photo, tells which ran. It is called once the photo is solved.</summary>
    public Func<PhotoReport>? Report { get; init; }
}
