using System.Collections.Concurrent;

namespace PatchRestore.Numerics.Algebra;

/// <summary>Lends workspaces to tiles and steps, each of which needs megabytes for a moment.</summary>
internal sealed class WorkspacePool
{
    private readonly ConcurrentStack<Workspace> idle = new();

    public Lease Rent() => new(this, idle.TryPop(out Workspace? used) ? used : new Workspace());

    /// <summary>The result must not live in the workspace.</summary>
    public TResult Lend<TResult>(Func<Workspace, TResult> step)
    {
        using Lease lease = Rent();
        return step(lease.Workspace);
    }

    /// <summary>A workspace that is reset and given back on disposal.</summary>
    public readonly struct Lease(WorkspacePool pool, Workspace workspace) : IDisposable
    {
        public Workspace Workspace => workspace;

        public void Dispose()
        {
            workspace.Reset();
            pool.idle.Push(workspace);
        }
    }
}
