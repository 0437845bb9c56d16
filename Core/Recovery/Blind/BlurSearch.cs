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

        // No one reading suits every photo, so each is tried and the likeliest result wins. A clipped lamp misleads, but the
        // edge of a white sky can be the best there is. Weak gradients mean a dull scene, or a wide blur.
        List<Reading> readings = [new(usable, ContrastPower: 0.5)];
        if (Vectors.Dot(usable.All, usable.All) < 0.99 * Vectors.Dot(canvas.Known.All, canvas.Known.All))
            readings.Add(new(canvas.Known, ContrastPower: 0.5));
        if (EdgeModel.Dullness(grey) > 1)
            readings.Add(new(usable, ContrastPower: 1));
        List<BlurKernel> freeForms = readings.ConvertAll(reading =>
            FreeForm(canvas, grey, reading, detail, reach, job.Part(0.9 / readings.Count))
        );
        var judge = new BlurLikelihood(canvas.Cut(grey, detail.Richest(region, 512)), freeForms.Max(form => form.Width), job);
        BlurKernel chosen = freeForms.Select(form => SimpleBlur.Prefer(form, reach, judge, job)).MinBy(judge.Cost)!;
        job.Advance(1);
        return IsConvincing(chosen, judge, grey) ? chosen : null;
    }

    /// <summary>Whether a kernel makes the photo likely enough, against no blur at all, to be applied.</summary>
    private static bool IsConvincing(BlurKernel kernel, BlurLikelihood judge, Matrix grey)
    {
        double dullness = EdgeModel.Dullness(grey);
        double leastGain = KernelShape.Axes(kernel).Long switch
        {
            // Sharp photos have a spread of about half a pixel.
            < 0.85 => double.PositiveInfinity,
            < 2.5 => 0.05,

            // A wide blur that varies across the frame shows no zeros in the spectrum, but it leaves only weak gradients.
            >= 4 when dullness > 2 => -0.05,

            // Repeated things in a sharp scene can pass for a wide blur, but no wide blur leaves strong gradients.
            _ when dullness < 0.5 => double.PositiveInfinity,
            _ => 0.1,
        };
        return judge.Cost(BlurKernel.Identity) - judge.Cost(kernel) >= leastGain;
    }

    private static BlurKernel FreeForm(Canvas canvas, Matrix grey, Reading reading, DetailMap detail, int reach, Job job)
    {
        int coarsest = Math.Max(0, (int)MathF.Ceiling(MathF.Log((float)reach / CoarsestReach, ScaleStep)));
        Matrix kernel = KernelShape.Point();
        for (int level = coarsest; level >= 0; level--)
        {
            // Fine scales need only a part of the region.
            float scale = MathF.Pow(ScaleStep, -level);
            kernel = KernelShape.Enlarge(kernel, level == coarsest ? 1 : ScaleStep);
            Region part = detail.Richest(canvas.Place, (int)(Math.Max(SmallestWindow, 6 * kernel.Columns) / scale));
            Matrix small = Resampling.Shrink(canvas.Cut(grey, part), scale),
                smallUsable = Resampling.Shrink(canvas.Cut(reading.Believed, part), scale);
            double dullness = EdgeModel.Dullness(small);
            Vectors.Scale((float)Math.Pow(dullness, dullness > 1 ? reading.ContrastPower : 0.5), small.All);

            // A coarse scale can mistake the scene for the blur, so the inherited kernel has to beat a fresh start.
            bool hasRival = level > 0 && level < coarsest && Math.Min(small.Rows, small.Columns) >= 32;
            Matrix[] kernels = hasRival ? [kernel, KernelShape.Point()] : [kernel];
            Job each = job.Part(1.0 / (coarsest + 1) / kernels.Length)
                .WithThreads((job.Threads + kernels.Length - 1) / kernels.Length);
            job.For(kernels.Length, i =>
                kernels[i] = Improve(kernels[i], small, smallUsable, (int)MathF.Ceiling(reach * scale), level == 0, each)
            );
            BlurLikelihood? referee = hasRival ? new BlurLikelihood(small, kernels[0].Columns, job) : null;
            kernel = kernels.MinBy(candidate => referee?.Cost(KernelShape.ToKernel(candidate)) ?? 0)!;
        }
        return KernelShape.ToKernel(kernel);
    }

    private static Matrix Improve(Matrix kernel, Matrix grey, Matrix usable, int reach, bool isFinest, Job job)
    {
        reach = Math.Min(reach, kernel.Columns / 2 + GrowthPerScale);
        var edges = new EdgeModel(grey, usable, reach);
        for (int round = 1, rounds = isFinest ? 16 : 5; round <= rounds; round++)
        {
            // Dropping faint light keeps noise from growing. Once the shape has settled, less has to go.
            float faint = isFinest ? (round == rounds ? 0.012f : 0.025f) : 0.05f;
            kernel = KernelShape.Frame(kernel, Math.Min(reach, KernelShape.Reach(kernel) + GrowthPerRound));
            kernel = KernelShape.Tidy(edges.FitKernel(kernel, job), faint);
            job.Advance(1.0 / rounds);
        }
        return kernel;
    }

    /// <param name="Believed">1 where a pixel counts.</param>
    /// <param name="ContrastPower">How far, in ratio, a dull picture is raised to the usual contrast.</param>
    private sealed record Reading(Matrix Believed, double ContrastPower);
}
