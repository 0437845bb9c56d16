using PatchRestore.Execution;

namespace PatchRestore;

/// <summary>
/// Keeps what deblurring has measured of one photo, so that a preview does not measure it again when only a setting has changed.
/// It changes no pixel. The photo must stay the same for as long as the cache is used.
/// </summary>
public sealed class DeblurCache
{
    internal Memo Memo { get; } = new();
}
