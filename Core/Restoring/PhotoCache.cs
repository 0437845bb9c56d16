using System.Collections.Concurrent;
using PatchRestore.Execution;

namespace PatchRestore;

/// <summary>
/// Keeps the result of each stage of <see cref="Restorer.RestorePhoto"/>, so that changing a later stage does not redo an earlier
/// one. Use one for each picture, and only while its pixels stay the same. Several threads may share it.
/// </summary>
public sealed class PhotoCache
{
    private readonly ConcurrentDictionary<(PhotoStage, Type), Latest<object>> kept = new();

    /// <summary>A stage's last result or measurement of this type, if that had equal settings, or else a new one.</summary>
    internal T Keep<T>(PhotoStage stage, object settings, Func<T> compute, Job job)
        where T : class => (T)kept.GetOrAdd((stage, typeof(T)), _ => new()).For(settings, compute, job);
}
