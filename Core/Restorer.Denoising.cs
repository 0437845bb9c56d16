using PatchRestore.Camera;
using PatchRestore.Denoising;
using PatchRestore.Execution;

namespace PatchRestore;

public static partial class Restorer
{
    /// <summary>Removes noise, grain and stuck pixels. The noise is measured over the whole photo, whatever the area.</summary>
    /// <exception cref="RestoreException">A setting is out of range.</exception>
    public static Restoration Denoise(IImageSource photo, DenoiseOptions? options = null)
    {
        DenoiseOptions settings = Checked(photo, options);
        return Filter(photo, settings, (_, job) => DenoiseFilter.For(photo, settings, job));
    }

    /// <summary>Measures the noise that <see cref="Denoise"/> would remove.</summary>
    public static NoiseLevels MeasureNoise(IImageSource photo, CancellationToken cancellation = default)
    {
        var job = new Job(Checked<DenoiseOptions>(photo, null).Threads, null, cancellation);
        var sample = new PhotoSample(photo, job);
        return new(NoiseMeasurement.OfAnyGrain(sample, job), sample.Windows[0].Colours.Length, sample.Gain);
    }
}
