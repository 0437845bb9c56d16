namespace PatchRestore;

/// <summary>
/// Estimates a kernel from coarse to fine by turns: a picture of sharp steps that explains the photo under the kernel, then the
/// kernel that best maps those steps to the photo (Xu, Zheng and Jia 2013). The kernel's support follows its light from scale to
/// scale, which finds its size.
/// </summary>
internal static class BlurSearch
{
    private const int SmallestSide = 48,
        LargestRegion = 1024,
        SmallestWindow = 400;
    private const int RegionPerKernel = 5; // A kernel's side is at most this share of the region's.
    private const int CoarsestReach = 3,
        GrowthPerScale = 8,
        GrowthPerRound = 3;
    private const float ScaleStep = 1.4142f;

    // Sharp photos have a spread of about half a pixel. The gain is in the units of BlurLikelihood.Cost.
    private const double LeastSpread = 0.85,
        LeastGain = 0.05;

    public static BlurKernel? Run(IImageSource photo, Region area, int maxSize, Job job)
    {
        if (Math.Min(area.Width, area.Height) < SmallestSide)
            return null;
        var detail = new DetailMap(photo, area, job);
        Region region = detail.Richest(area, LargestRegion);
        var canvas = new Canvas(photo, region, region);
        Matrix grey = DetailMap.Grey(canvas, job),
            usable = DetailMap.Usable(canvas);
        if (DetailMap.IsPlain(grey))
            return null;

        int reach = Math.Min(maxSize - 1, Math.Min(region.Width, region.Height) / RegionPerKernel) / 2;
        int coarsest = Math.Max(0, (int)MathF.Ceiling(MathF.Log((float)reach / CoarsestReach, ScaleStep)));
        Matrix kernel = KernelShape.Point();
        for (int level = coarsest; level >= 0; level--)
        {
            // Fine scales need only a part of the region.
            float scale = MathF.Pow(ScaleStep, -level);
            kernel = KernelShape.Enlarge(kernel, level == coarsest ? 1 : ScaleStep);
            Region part = detail.Richest(region, (int)(Math.Max(SmallestWindow, 6 * kernel.Columns) / scale));
            Matrix small = Resampling.Shrink(canvas.Cut(grey, part), scale),
                smallUsable = Resampling.Shrink(canvas.Cut(usable, part), scale);
            EdgeModel.Level(small);

            // A coarse scale can mistake the scene for the blur, so the inherited kernel has to beat a fresh start.
            bool hasRival = level > 0 && level < coarsest && Math.Min(small.Rows, small.Columns) >= 32;
            Matrix[] kernels = hasRival ? [kernel, KernelShape.Point()] : [kernel];
            Job each = job.Part(0.9 / (coarsest + 1) / kernels.Length)
                .WithThreads((job.Threads + kernels.Length - 1) / kernels.Length);
            job.For(kernels.Length, i =>
                kernels[i] = Improve(kernels[i], small, smallUsable, (int)MathF.Ceiling(reach * scale), level == 0, each)
            );
            BlurLikelihood? referee = hasRival ? new BlurLikelihood(small, kernels[0].Columns, job) : null;
            kernel = kernels.MinBy(candidate => referee?.Cost(KernelShape.ToKernel(candidate)) ?? 0)!;
        }

        BlurKernel freeForm = KernelShape.ToKernel(kernel);
        var judge = new BlurLikelihood(canvas.Cut(grey, detail.Richest(region, 512)), freeForm.Width, job);
        BlurKernel chosen = SimpleBlur.Prefer(freeForm, reach, judge, job);
        job.Advance(1);
        return KernelShape.Axes(chosen).Long >= LeastSpread && judge.Cost(BlurKernel.Identity) - judge.Cost(chosen) >= LeastGain
            ? chosen
            : null;
    }

    private static Matrix Improve(Matrix kernel, Matrix grey, Matrix usable, int reach, bool isFinest, Job job)
    {
        reach = Math.Min(reach, kernel.Columns / 2 + GrowthPerScale);
        var edges = new EdgeModel(grey, usable, reach);
        for (int round = 1, rounds = isFinest ? 16 : 5; round <= rounds; round++)
        {
            // Dropping faint light keeps noise from growing. At the very end, less has to go.
            kernel = KernelShape.Frame(kernel, Math.Min(reach, KernelShape.Reach(kernel) + GrowthPerRound));
            kernel = KernelShape.Tidy(edges.FitKernel(kernel, job), faint: isFinest && round == rounds ? 0.02f : 0.05f);
            job.Advance(1.0 / rounds);
        }
        return kernel;
    }
}
