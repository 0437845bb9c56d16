using System.Diagnostics;
using PatchRestore.Execution;

namespace PatchRestore.Tiling;

/// <summary>Leaves the picture alone, and says why.</summary>
internal sealed class UnchangedPlan(string reason) : IPlan
{
    public IReadOnlyList<Region> Tiles => [];

    public IReadOnlyList<string> Notices => [reason];

    public Raster Solve(Region tile, Job job) => throw new UnreachableException("The plan has no tile.");
}
