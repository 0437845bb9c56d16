namespace PatchRestore.Cli;

/// <summary>A photo whose files have been written.</summary>
/// <param name="Before">As it was read.</param>
/// <param name="After">Null if it is unchanged.</param>
/// <param name="Summary">What was done to it, if the command decides that for each photo.</param>
/// <param name="Remarks">The notes and warnings that the user was given on it.</param>
internal sealed record FinishedPhoto(Photo Before, Photo? After, string? Summary, IReadOnlyList<string> Remarks);
