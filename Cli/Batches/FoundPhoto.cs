namespace PatchRestore.Cli;

/// <summary>A photo of a batch, and its place in the tree of folders.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Subfolder">Where it belongs under the folder of results, or of masks. Empty for the top.</param>
/// <param name="Descent">The <see cref="FileIdentity"/> of each subfolder that was entered on the way to it.</param>
internal sealed record FoundPhoto(string Path, string Subfolder, string[] Descent);
