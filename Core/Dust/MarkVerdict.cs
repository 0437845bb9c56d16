namespace PatchRestore.Dust;

/// <summary>Whether a candidate is mended, and the chance that it is damage.</summary>
internal sealed record MarkVerdict(Candidate Mark, bool IsTaken, float Chance)
{
    public static float ChanceAt(double odds) => (float)(1 / (1 + Math.Exp(-odds)));
}
