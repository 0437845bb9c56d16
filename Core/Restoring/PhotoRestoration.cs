using PatchRestore.Execution;
using PatchRestore.Restoring;

namespace PatchRestore;

/// <summary>The picture that <see cref="Restorer.RestorePhoto"/> makes, and its report. Either runs the stages, once.</summary>
public sealed class PhotoRestoration
{
    /// <summary>Each stage measures what the one before has left, so nearly all the work precedes the first tile.</summary>
    private const double PreparationShare = 0.95;

    private PhotoReport? report;

    internal PhotoRestoration(IImageSource photo, PhotoOptions options) =>
        Restoration = new(photo, options.Threads, PreparationShare, job => Prepare(photo, options, job));

    /// <summary>The picture. The first of its notices is the report's <see cref="PhotoReport.Summary"/>.</summary>
    public Restoration Restoration { get; }

    /// <summary>Runs the stages, unless an earlier call or read has, and tells what they did.</summary>
    /// <inheritdoc cref="Restoration.Assess"/>
    public PhotoReport Report(IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Restoration.Assess(progress, cancellation);
        return report!;
    }

    private PhotoPlan Prepare(IImageSource photo, PhotoOptions options, Job job)
    {
        var plan = new PhotoPlan(photo, options, job);
        report = plan.Report;
        return plan;
    }
}
