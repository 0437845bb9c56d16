namespace PatchRestore.Dust.Decision;

/// <summary>Whether a candidate is mended, and the chance that it is damage.</summary>
internal sealed record MarkVerdict(Candidate Mark, bool IsTaken, double Chance);
