using PatchRestore.Deblurring;
using PatchRestore.Execution;
using PatchRestore.Tiling;

namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>Undoes a blur. Unless the noise is given, a kernel that is clearly too large or turned is corrected.</summary>
    /// <exception cref="RestoreException">A setting is out of range.</exception>
    public static Restoration Deblur(IImageSource photo, BlurKernel kernel, DeblurOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        DeblurOptions settings = Checked(photo, options);
        return PlanDeblurring(photo, settings, (pipeline, job) => pipeline.Undo(kernel, finding: null, settings, job));
    }

    /// <summary>
    /// Measures a mild blur, as from a cheap lens, a slightly missed focus or a scanned print, and undoes it. A photo that is
    /// sharp all over stays as it is.
    /// </summary>
    /// <exception cref="RestoreException">A setting is out of range.</exception>
    public static Restoration UndoSoftness(IImageSource photo, DeblurOptions? options = null)
    {
        DeblurOptions settings = Checked(photo, options);
        return PlanDeblurring(photo, settings, (pipeline, job) => pipeline.UndoSoftness(settings, job));
    }

    /// <summary>What <see cref="UndoSoftness"/> would undo. Given the same cache, the two measure only once.</summary>
    /// <exception cref="RestoreException">A setting is out of range.</exception>
    public static SoftnessFinding MeasureSoftness(
        IImageSource photo,
        DeblurOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        DeblurOptions settings = Checked(photo, options);
        Region area = settings.Area ?? Region.Of(photo);
        area.ThrowIfOutside(photo);
        var job = new Job(settings.Threads, null, cancellation);
        return new DeblurPipeline(photo, area, settings.Cache, job).MeasureSoftness(job);
    }

    /// <summary>The kernel that <see cref="FindBlur"/> finds, or null if it finds none.</summary>
    /// <inheritdoc cref="FindBlur"/>
    public static BlurKernel? EstimateBlur(
        IImageSource photo,
        BlurSearchOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => FindBlur(photo, options, progress, cancellation).Kernel;

    /// <summary>Finds the blur of a photo, or tells why it cannot.</summary>
    /// <param name="photo">The picture.</param>
    /// <param name="options">Where to look, and for how wide a blur.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="RestoreException">A setting is out of range.</exception>
    public static BlurFinding FindBlur(
        IImageSource photo,
        BlurSearchOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(photo);
        Raster.ThrowIfNotFinite(photo, "image");
        options ??= new BlurSearchOptions();
        options.Check();
        Region area = options.Area ?? Region.Of(photo);
        area.ThrowIfOutside(photo);
        var job = new Job(options.Threads, progress, cancellation);
        BlurFinding finding = new DeblurPipeline(photo, area, options.Cache, job).FindShake(options, job);
        job.Advance(1);
        return finding;
    }

    /// <summary>Undoes the blur that <see cref="FindBlur"/> found in this photo.</summary>
    /// <exception cref="RestoreException">No blur was found, or a setting is out of range.</exception>
    public static Restoration UndoBlur(IImageSource photo, BlurFinding blur, DeblurOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(blur);
        BlurKernel kernel = blur.Kernel ?? throw new RestoreException("No blur was found, so there is none to undo.");
        DeblurOptions settings = Checked(photo, options);
        return PlanDeblurring(photo, settings, (pipeline, job) => pipeline.Undo(kernel, blur, settings, job));
    }

    private static Restoration PlanDeblurring(IImageSource photo, DeblurOptions options, Func<DeblurPipeline, Job, IPlan> plan) =>
        Plan(photo, options, (area, job) => plan(new(photo, area, options.Cache, job), job));
}
