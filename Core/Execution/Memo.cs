using System.Collections.Concurrent;

namespace PatchRestore.Execution;

/// <summary>What has been measured of one photo: the latest value of each type. Every feature's cache is one of these.</summary>
internal sealed class Memo
{
    /// <summary>The settings of a value that depends on the photo alone.</summary>
    public static readonly object Always = new();

    private readonly ConcurrentDictionary<(Type, object?), Latest<object>> kept = new();

    /// <summary>The last value of this type if it had equal settings, or else a new one.</summary>
    /// <param name="settings">All that the value depends on, besides the photo.</param>
    /// <param name="compute">Makes the value.</param>
    /// <param name="job">Is advanced if the value was kept.</param>
    /// <param name="owner">Tells apart several values of one type.</param>
    public T Keep<T>(object settings, Func<T> compute, Job job, object? owner = null)
        where T : class => (T)kept.GetOrAdd((typeof(T), owner), _ => new()).For(settings, compute, job);
}
