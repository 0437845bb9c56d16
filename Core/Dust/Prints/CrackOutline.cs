using MathNet.Numerics.Statistics;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Dust.Prints;

/// <summary>Outlines at full size the cracks that were found in a reduced picture.</summary>
internal static class CrackOutline
{
    public static void Add(Candidate[] cracks, ScanView view, Mask holes, Job job)
    {
        int cell = (int)(cracks.FirstOrDefault()?.Scale ?? 1);
        Mask coarse = cell == 1 ? holes : new(holes.Width, holes.Height);
        foreach (Candidate crack in cracks)
            crack.AddTo(coarse);
        if (cell > 1)
            AddRefined(coarse, cell, view, holes, job);
    }

    /// <summary>
    /// A large scan's cracks were outlined in coarse cells. Of those, this adds what stands out from a membrane stretched over
    /// them, by more than the grain does, with a margin.
    /// </summary>
    private static void AddRefined(Mask coarse, int cell, ScanView view, Mask holes, Job job)
    {
        List<Region> parts = coarse.Parts(ScanView.Tile / 2);
        job.For(parts.Count, index =>
        {
            using WorkspacePool.Lease lease = WorkspacePool.Rent();
            Region window = parts[index].Grow(4 * cell).Intersect(view.Frame);
            Matrix light = Resampling.LocalMean(ScanView.Brightness(view.Read(window, lease.Workspace, job.Cancellation)), 1),
                known = coarse.Read(window, lease.Workspace).Map(marked => 1 - marked),
                ground = Resampling.LocalMean(light, cell / 2 + 1),
                standing = light.Blank();
            List<float> grain = [0];
            SmoothFill.Apply([ground], LocalRange.Least(known, (cell / 2, cell / 2)), job.WithThreads(1));
            for (int y = 0; y < light.Rows; y++)
            {
                for (int x = 0; x < light.Columns; x++)
                {
                    if (known[y, x] == 0)
                        standing[y, x] = Math.Abs(light[y, x] - ground[y, x]);
                    else if (x % 4 + y % 4 == 0)
                        grain.Add(Math.Abs(light[y, x] - ground[y, x]));
                }
            }
            Matrix peaks = LocalRange.Greatest(standing, (2 * cell, 2 * cell));
            float least = 6 * grain.Median(); // Four standard deviations.
            for (int y = 0; y < light.Rows; y++)
                for (int x = 0; x < light.Columns; x++)
                    standing[y, x] = standing[y, x] > Math.Max(least, peaks[y, x] / 8) ? 1 : 0;
            Matrix kept = LocalRange.Greatest(standing, (cell / 3, cell / 3));
            Region reached = parts[index].Grow(cell / 3).Intersect(window);
            lock (holes)
                holes.Mark(reached, (x, y) => kept[y - window.Y, x - window.X] > 0);
        });
    }
}
