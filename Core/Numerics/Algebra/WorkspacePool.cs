using System.Collections.Concurrent;

namespace PatchRestore.Numerics.Algebra;

/// <summary>
/// Lends workspaces to tiles and steps, each of which needs megabytes for a moment. One pool serves the process, so that a preview
/// finds the memory of the one before. It lets go of all when nothing has come back for a while.
/// </summary>
internal static class WorkspacePool
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromSeconds(15);
    private static readonly ConcurrentStack<Workspace> Idle = new();
    private static readonly Timer Release = new(_ => Idle.Clear());

    public static Lease Rent() => new(Idle.TryPop(out Workspace? used) ? used : new Workspace());

    /// <summary>The result must not live in the workspace.</summary>
    public static TResult Lend<TResult>(Func<Workspace, TResult> step)
    {
        using Lease lease = Rent();
        return step(lease.Workspace);
    }

    /// <summary>A workspace that is reset and given back on disposal.</summary>
    public readonly struct Lease(Workspace workspace) : IDisposable
    {
        public Workspace Workspace => workspace;

        public void Dispose()
        {
            workspace.Reset();
            Idle.Push(workspace);
            Release.Change(KeptFor, Timeout.InfiniteTimeSpan);
        }
    }
}
