using PatchRestore.Dust;
using PatchRestore.Execution;

namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>Finds cracks, dust and sensor spots. The mask suits <see cref="Inpaint"/> and <see cref="Tint"/>.</summary>
    /// <param name="photo">The picture.</param>
    /// <param name="options">What to look for, and where.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="RestoreException">A setting is out of range, or a mask or the infrared channel does not fit.</exception>
    public static Mask FindDust(
        IImageSource photo,
        DustOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        DustOptions settings = CheckedForDust(photo, options);
        Mask marks = DustFinder.Run(photo, settings, new Job(settings.Threads, progress, cancellation)).Marks;

        // The caller may change the mask, and the cache keeps its own.
        return settings.Cache is null ? marks : marks.Where((_, _) => true);
    }

    /// <summary>
    /// Fills what <see cref="FindDust"/> finds, or corrects it where the picture shows through. All other pixels stay
    /// exactly as they are. <see cref="Restoration.Assess"/> tells how many marks are mended, and about how many are left.
    /// </summary>
    /// <exception cref="RestoreException">A setting is out of range, or a mask or the infrared channel does not fit.</exception>
    public static Restoration RemoveDust(IImageSource photo, DustOptions? options = null)
    {
        DustOptions settings = CheckedForDust(photo, options);
        return new Restoration(photo, settings.Threads, preparationShare: 0.5, job =>
            new DustPlan(photo, DustFinder.Run(photo, settings, job), settings, job)
        );
    }

    /// <summary>Shows a mask on its picture, in magenta, or on a grey picture in stripes.</summary>
    /// <exception cref="RestoreException">The mask does not fit the picture.</exception>
    public static Restoration Tint(IImageSource photo, Mask mask)
    {
        ArgumentNullException.ThrowIfNull(photo);
        ArgumentNullException.ThrowIfNull(mask);
        CheckFit("mask", mask.Frame, photo);
        return new Restoration(photo, threads: 1, preparationShare: 0, _ => new TintPlan(photo, mask));
    }

    private static DustOptions CheckedForDust(IImageSource photo, DustOptions? options)
    {
        DustOptions settings = Checked(photo, options);
        settings.Area?.ThrowIfOutside(photo);
        if (settings.Within is { } within)
            CheckFit("mask", within.Frame, photo);
        if (settings.Infrared is { } infrared)
            CheckFit("infrared channel", Region.Of(infrared), photo);
        return settings;
    }
}
