using PatchRestore.Dust;
using PatchRestore.Execution;
using PatchRestore.Inpainting;

namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>Finds specks, hairs and thin scratches. The mask suits <see cref="Inpaint"/> and <see cref="Tint"/>.</summary>
    /// <param name="photo">The picture.</param>
    /// <param name="options">What to look for, and where.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="RestoreException">A setting is out of range, or the infrared channel does not fit.</exception>
    public static Mask FindDust(
        IImageSource photo,
        DustOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        DustOptions settings = CheckedForDust(photo, options);
        return DustFinder.Run(photo, settings, new Job(settings.Threads, progress, cancellation));
    }

    /// <summary>Fills what <see cref="FindDust"/> finds. All other pixels stay exactly as they are.</summary>
    /// <exception cref="RestoreException">A setting is out of range, or the infrared channel does not fit.</exception>
    public static Restoration RemoveDust(IImageSource photo, DustOptions? options = null)
    {
        DustOptions settings = CheckedForDust(photo, options);
        var fill = new InpaintOptions
        {
            Dictionary = settings.Dictionary,
            Adaptation = settings.Adaptation,
            Threads = settings.Threads,
        };
        return new Restoration(photo, settings.Threads, preparationShare: 1, job =>
            new InpaintPlan(photo, DustFinder.Run(photo, settings, job.Part(0.5)), fill, job.Part(0.5))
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
        if (settings.Infrared is { } infrared)
            CheckFit("infrared channel", Region.Of(infrared), photo);
        return settings;
    }
}
