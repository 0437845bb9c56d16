using System.Numerics;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// Lets the camera roll. From one kernel and from coarse to fine, it alternates between the sharp steps of parts all over the
/// photo and the one path of the camera that suits them all (Hirsch, Schuler, Harmeling and Schoelkopf 2011).
/// </summary>
internal sealed class RollSearch(BlurSample sample, Preprocessing preprocessing)
{
    private const int SmallestPart = 160,
        PartPerKernel = 4,
        MostAcross = 5;
    private const int Rounds = 4,
        FinestRounds = 6;

    // The distance from the centre to a corner, at the coarsest and the finest scale. A roll of one degree moves the first by 3.
    private const float LeastRadius = 170,
        MostRadius = 1300;
    private const float MostRoll = 0.015f; // Either way, in radians.
    private const float RollStep = 1.5f; // In pixels at a corner.
    private const float Faint = 0.05f; // Of the kernel's peak.
    private const float RareRoll = 0.15f; // Of the time at the likeliest roll for the same shift.
    private const double OppositeShare = 0.4; // A true roll beats its opposite by more than twice what it beats none by.
    private const double ClearLead = 0.04; // In the units of BlurEvidence.

    private readonly float radius = float.Hypot(sample.Area.Width, sample.Area.Height) / 2;

    /// <summary>The path, if it explains the photo clearly better than the kernel does.</summary>
    /// <param name="freeForm">Where to start.</param>
    /// <param name="kernel">The kernel to beat.</param>
    /// <param name="job">Where to run.</param>
    public CameraPath? Run(BlurKernel freeForm, BlurKernel kernel, Job job)
    {
        Region area = sample.Area;
        float finest = Math.Min(1, Math.Min(MostRadius / radius, (float)FreeFormSearch.SettledSide / freeForm.Width));
        int smallest = Math.Max((int)(SmallestPart / finest), PartPerKernel * freeForm.Width);
        if (Math.Min(area.Width, area.Height) < 2 * smallest)
            return null;
        int Cuts(int length) => Math.Min(MostAcross, length / smallest + 1);
        Region[] cells = area.Split(Cuts(area.Width), Cuts(area.Height));

        var path = CameraPath.Of(freeForm, CameraPath.MiddleOf(area));
        int coarsest = (int)MathF.Round(MathF.Log(radius * finest / LeastRadius, FreeFormSearch.ScaleStep));
        Vector3 bounds = Bounds(path);
        Part[] parts = [];
        for (int level = coarsest; level >= 0; level--)
        {
            float scale = finest * MathF.Pow(FreeFormSearch.ScaleStep, -level);
            int side = Math.Clamp((int)(SmallestPart / scale), smallest, Math.Max(smallest, cells[0].Width));
            parts = job.Map(cells, cell => PartAround(cell, side, scale, job.WithThreads(1)));
            int rounds = level == 0 ? FinestRounds : Rounds;
            Job share = job.Part(1.0 / (coarsest + 1));
            path = WorkspacePool.Lend(workspace => Improve(path, bounds, parts, scale, rounds, workspace, share));

            // Most photos show no roll, and the fine scales of a large one take long.
            if (level == coarsest - 2 && level > 0 && Lead(path, kernel, parts, scale, job) < ClearLead / 4)
                return null;
        }
        return Lead(path, kernel, parts, finest, job) > ClearLead ? path : null;
    }

    /// <summary>How far a path may stray from its start. Unbounded, it takes in the blur of a background.</summary>
    private Vector3 Bounds(CameraPath start)
    {
        Vector3 reach = start.Poses.Select(Vector3.Abs).Aggregate(Vector3.Max);
        return (reach + new Vector3(0.4f * MostRoll * radius)) with { Z = MostRoll };
    }

    private Part PartAround(Region cell, int side, float scale, Job job)
    {
        Region area = sample.Area,
            place = cell.Centre(Math.Min(side, area.Width), Math.Min(side, area.Height));
        place = place with
        {
            X = Math.Clamp(place.X, area.X, area.Right - place.Width),
            Y = Math.Clamp(place.Y, area.Y, area.Bottom - place.Height),
        };
        GreyPicture picture = sample.View(place, scale, job);
        return new Part(place, picture, LocalContrast.EdgeSlope(picture.Stored));
    }

    /// <summary>Each part's contrast is raised alike, so one with only noise in it must count for less.</summary>
    private static float[] Weights(Part[] parts)
    {
        float usual = parts.Select(part => part.EdgeSlope).Order().ElementAt(2 * parts.Length / 3) + 1e-12f;
        return Array.ConvertAll(parts, part => Math.Min(1, MathF.Pow(part.EdgeSlope / usual, 2)));
    }

    /// <summary>
    /// The evidence over the single kernel, or over the same path with the opposite roll if that is less: a path fitted to
    /// these parts can gain a little without any roll.
    /// </summary>
    private static double Lead(CameraPath path, BlurKernel single, Part[] parts, float scale, Job job)
    {
        BlurKernel small = KernelShape.Shrink(single, scale);
        CameraPath opposite = path with { Poses = Array.ConvertAll(path.Poses, pose => pose with { Z = -pose.Z }) };
        (double OverSingle, double OverOpposite)[] leads = job.Map(parts, part =>
        {
            BlurKernel local = path.KernelAt(part.Place, scale);
            var evidence = new BlurEvidence(part.Picture, Math.Max(local.Width, small.Width), job.WithThreads(1));
            double own = evidence.For(local);
            return (own - evidence.For(small), own - evidence.For(opposite.KernelAt(part.Place, scale)));
        });
        float[] weights = Weights(parts);
        double overSingle = leads.Zip(weights, (lead, weight) => weight * lead.OverSingle).Sum(),
            overOpposite = leads.Zip(weights, (lead, weight) => weight * lead.OverOpposite).Sum();
        return Math.Min(overSingle, OppositeShare * overOpposite) / (weights.Sum() + 1e-12);
    }

    private CameraPath Improve(
        CameraPath path,
        Vector3 bounds,
        Part[] parts,
        float scale,
        int rounds,
        Workspace workspace,
        Job job
    )
    {
        EdgeModel[] models = job.Map(parts, part =>
        {
            int reach = KernelShape.Reach(path.Offsets(part.Place, scale)) + 8;
            return new EdgeModel(part.Picture, preprocessing, reach, workspace, job.WithThreads(1));
        });
        float[] weights = Weights(parts);
        var step = new Vector3(1, 1, RollStep / radius) / scale;
        for (int round = 0; round < rounds; round++)
        {
            path = OnLattice(path, step, bounds);
            var times = Matrix.From(path.Times, 1, path.Times.Length);
            float stepCost = FreeFormSearch.StepCost(0.7f * round / (rounds - 1)); // Faint edges of small parts add only haze.
            var fits = new PathFit[parts.Length];
            job.For(parts.Length, at =>
                fits[at] = new PathFit(path.Offsets(parts[at].Place, scale), times, kernel =>
                    models[at].Explain(kernel, stepCost, job.WithThreads(1))
                )
            );
            path = Pruned(path, Solve(times, fits, weights, job), scale);
            job.Advance(1.0 / rounds);
        }
        return path.Centred();
    }

    private static Matrix Solve(Matrix times, PathFit[] fits, float[] weights, Job job)
    {
        void Slope(Matrix at, Matrix gradient)
        {
            job.For(fits.Length, part => fits[part].Measure(at));
            gradient.All.Clear();
            for (int part = 0; part < fits.Length; part++)
                Vectors.AddScaled(weights[part], fits[part].Gradient.All, gradient.All);
        }

        // The power method, from a start that holds all frequencies.
        (Matrix atRest, Matrix probe, Matrix image) = (times.Blank(), times.Blank(), times.Blank());
        Slope(probe, atRest);
        var random = new Random(0);
        probe = probe.Map(_ => random.NextSingle());
        float curvature = 0;
        for (int iteration = 0; iteration < 8; iteration++)
        {
            Slope(probe, image);
            Vectors.AddScaled(-1, atRest.All, image.All);
            curvature = (float)Math.Sqrt(Vectors.Dot(image.All, image.All)) + 1e-12f;
            Vectors.Combine(1 / curvature, image.All, 0, image.All, probe.All);
        }
        return KernelFit.Descend(times, Slope, 1.3f * curvature);
    }

    /// <summary>The path on the points of a lattice, with the points around them that it may grow into.</summary>
    private static CameraPath OnLattice(CameraPath path, Vector3 step, Vector3 bounds)
    {
        SortedDictionary<(int X, int Y, int Z), float> times = [];
        foreach ((Vector3 pose, float time) in path.Poses.Zip(path.Times))
        {
            Vector3 at = pose / step;
            for (int near = 0; near < 27; near++)
            {
                var point = Vector3.Round(at) + new Vector3(near % 3 - 1, near / 3 % 3 - 1, near / 9 - 1);
                var share = Vector3.Max(Vector3.One - Vector3.Abs(point - at), Vector3.Zero);
                (int, int, int) key = ((int)point.X, (int)point.Y, (int)point.Z);
                if (Vector3.Max(Vector3.Abs(point * step), bounds) == bounds)
                    times[key] = times.GetValueOrDefault(key) + time * share.X * share.Y * share.Z;
            }
        }
        Vector3[] poses = [.. times.Keys.Select(key => step * new Vector3(key.X, key.Y, key.Z))];
        return new CameraPath(path.Centre, poses, [.. times.Values], Grain: step.X);
    }

    /// <summary>
    /// Drops the haze that would otherwise fill the lattice. A path is a thin curve, so each shift keeps only the rolls that it
    /// is mostly made with, and the shifts are tidied as a kernel is.
    /// </summary>
    private static CameraPath Pruned(CameraPath path, Matrix solved, float scale)
    {
        Vector2[] shifts = Array.ConvertAll(path.Poses, pose => Vector2.Round(scale * new Vector2(pose.X, pose.Y)));
        int reach = KernelShape.Reach(shifts);
        Matrix longest = new(2 * reach + 1, 2 * reach + 1),
            kernel = longest.Blank();
        ref float At(Matrix map, int pose) => ref map[reach + (int)shifts[pose].Y, reach + (int)shifts[pose].X];
        for (int pose = 0; pose < shifts.Length; pose++)
            At(longest, pose) = Math.Max(At(longest, pose), solved[0, pose]);
        int[] kept = [.. Enumerable.Range(0, shifts.Length).Where(pose => solved[0, pose] > RareRoll * At(longest, pose))];
        foreach (int pose in kept)
            At(kernel, pose) += solved[0, pose];
        Matrix tidy = KernelShape.Tidy(kernel, Faint);
        kept = Array.FindAll(kept, pose => At(tidy, pose) > 0);
        float[] times = Array.ConvertAll(kept, pose => solved[0, pose] * At(tidy, pose) / At(kernel, pose));
        return kept.Length == 0 ? path : path with { Poses = Array.ConvertAll(kept, pose => path.Poses[pose]), Times = times };
    }

    private sealed record Part(Region Place, GreyPicture Picture, float EdgeSlope);
}
