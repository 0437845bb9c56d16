namespace PatchRestore.Plugin;

/// <summary>What a recipe has to say about a picture that it does change. Several threads may use it at once.</summary>
internal sealed class Report
{
    private readonly Lock writing = new();
    private volatile string[] findings = [],
        warnings = [];

    /// <summary>What the user hears on asking.</summary>
    public IReadOnlyList<string> Findings => findings;

    /// <summary>What the user hears unasked, because the result is not the one that was asked for.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Measures the picture, takes down the restoration's notices, and hands it back.</summary>
    /// <exception cref="RestoreException">It has a reason to leave the picture alone.</exception>
    public Restoration Assess(Restoration restoration, CancellationToken cancellation)
    {
        Assessment assessment = restoration.Assess(null, cancellation);
        if (assessment is { LeavesUnchanged: true, Notices.Count: > 0 })
            throw new RestoreException(string.Join(' ', assessment.Notices));
        foreach (string notice in assessment.Notices)
            Note(notice);
        return restoration;
    }

    // A cancelled start is repeated, so the same sentence can come twice.
    public void Note(string finding)
    {
        lock (writing)
            findings = [.. findings.Union([finding])];
    }

    public void Warn(string warning)
    {
        lock (writing)
            warnings = [.. warnings.Union([warning])];
    }
}
