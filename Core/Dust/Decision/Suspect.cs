namespace PatchRestore.Dust.Decision;

/// <summary>A candidate in the photo, and what the decision is told of it.</summary>
/// <param name="Mark">Its cells.</param>
/// <param name="IsBright">Whether it is brighter than its surroundings.</param>
/// <param name="Own">Its <see cref="MarkEvidence"/>.</param>
/// <param name="Photo">What all of its kind share.</param>
internal sealed record Suspect(Candidate Mark, bool IsBright, float[] Own, PhotoEvidence Photo);
