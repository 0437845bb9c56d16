using PatchRestore.Execution;

namespace PatchRestore;

/// <summary>
/// Keeps the result of each stage of <see cref="Restorer.RestorePhoto"/>, so that changing a later stage does not redo an earlier
/// one. Use one for each picture, and only while its pixels stay the same. Several threads may share it.
/// </summary>
public sealed class PhotoCache
{
    internal Memo Memo { get; } = new();
}
