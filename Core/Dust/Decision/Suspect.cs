namespace PatchRestore.Dust.Decision;

/// <summary>A candidate in the photo, and what the decision is told of it.</summary>
/// <param name="Mark">Its cells.</param>
/// <param name="IsBright">Whether it is brighter than its surroundings.</param>
/// <param name="Own">Its <see cref="MarkEvidence"/>.</param>
/// <param name="Photo">The <see cref="PhotoEvidence"/> of its kind, which they all share.</param>
internal sealed record Suspect(Candidate Mark, bool IsBright, float[] Own, float[] Photo);
