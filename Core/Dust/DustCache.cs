using PatchRestore.Execution;

namespace PatchRestore;

/// <summary>
/// Keeps what was last measured on a picture, so that another sensitivity, kind or preview need not search it again. Use one for
/// each picture, and only while its pixels stay the same. Several threads may share it.
/// </summary>
public sealed class DustCache
{
    internal Memo Memo { get; } = new();
}
