namespace PatchRestore.Numerics.Algebra;

/// <summary>
/// Lends workspaces to tiles and steps, each of which needs megabytes for a moment. One pool serves the process, so that a
/// preview finds the memory of the one before. It lets go of all when nothing has come back for a while.
/// </summary>
internal static class WorkspacePool
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromSeconds(15);
    private static readonly Lock Gate = new();
    private static readonly PriorityQueue<Workspace, long> Idle = new();
    private static readonly Timer Release = new(_ => LetGo());

    /// <summary>The largest that is idle, so that a tile does not grow a small one while a large one waits.</summary>
    public static Lease Rent()
    {
        lock (Gate)
            return new(Idle.Count > 0 ? Idle.Dequeue() : new Workspace());
    }

    /// <summary>The result must not live in the workspace.</summary>
    public static TResult Lend<TResult>(Func<Workspace, TResult> step)
    {
        using Lease lease = Rent();
        return step(lease.Workspace);
    }

    /// <summary>Leaves all that are idle to the collector.</summary>
    public static void LetGo()
    {
        lock (Gate)
            Idle.Clear();
    }

    /// <summary>A workspace that is reset and given back on disposal.</summary>
    public readonly struct Lease(Workspace workspace) : IDisposable
    {
        public Workspace Workspace => workspace;

        public void Dispose()
        {
            workspace.Reset();
            lock (Gate)
                Idle.Enqueue(workspace, -workspace.Capacity);
            Release.Change(KeptFor, Timeout.InfiniteTimeSpan);
        }
    }
}
