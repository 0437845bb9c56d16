namespace PatchRestore.Execution;

/// <summary>Keeps the value that was last computed, for as long as it is asked for with equal settings.</summary>
internal sealed class Latest<T>
    where T : class
{
    private readonly Lock gate = new();
    private (object? Settings, Once<T> Value) latest;

    public T For(object settings, Func<T> compute, Job job)
    {
        Once<T> value;
        lock (gate)
            value = (latest = settings.Equals(latest.Settings) ? latest : (settings, new())).Value;
        if (value.Value is not null)
            job.Advance(1);
        return value.Get(compute, job.Cancellation);
    }
}
