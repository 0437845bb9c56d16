using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Tiling;

namespace PatchRestore;

/// <summary>
/// The entry points. Those that return a <see cref="Restoration"/> only check their arguments: the work is done when it is read,
/// and the picture and the mask must not change until then.
/// </summary>
public static partial class Restorer
{
    /// <summary>Lets go of the working memory that is kept for some seconds after a restoration. Running ones go on.</summary>
    public static void ReleaseMemory() => WorkspacePool.LetGo();

    private static Restoration Filter(IImageSource photo, FilterOptions options, Func<Region, Job, IFilter> create) =>
        Plan(photo, options, (area, job) => new FilterPlan(photo, area, create(area, job), options, job));

    private static Restoration Plan(IImageSource photo, FilterOptions options, Func<Region, Job, IPlan> create)
    {
        Region area = options.Area ?? Region.Of(photo);
        area.ThrowIfOutside(photo);
        return new Restoration(
            photo,
            options.Threads,
            preparationShare: options.Adaptation.HasFlag(Adaptation.Dictionary) ? Math.Min(0.4, 1e5 / area.Area) : 0,
            job =>
            {
                if (
                    area.Split(64)
                        .All(block => photo.Read(block) is { HasAlpha: true } pixels && !pixels.Alpha.ContainsAnyExcept(0))
                )
                    throw new RestoreException("The part to restore is wholly transparent.");
                return create(area, job);
            }
        );
    }

    private static void CheckFit(string name, Region frame, IImageSource photo)
    {
        if (frame != Region.Of(photo))
            throw new RestoreException(
                $"The {name} is {frame.Width}x{frame.Height}, but the image is {photo.Width}x{photo.Height}."
            );
    }

    private static TOptions Checked<TOptions>(IImageSource photo, TOptions? options)
        where TOptions : RestoreOptions, new()
    {
        options ??= new TOptions();
        Check(photo, options);
        return options;
    }

    private static void Check(IImageSource photo, RestoreOptions options)
    {
        ArgumentNullException.ThrowIfNull(photo);
        Limits.CheckImage(photo.Width, photo.Height);
        options.Check();

        // A fill checks for itself, since anything may lie under its mask.
        if (options is not InpaintOptions)
            Raster.ThrowIfNotFinite(photo, "image");
    }
}
