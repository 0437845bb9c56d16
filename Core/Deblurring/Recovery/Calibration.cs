using PatchRestore.Camera;
using PatchRestore.Deblurring.Estimation;
using PatchRestore.Execution;
using PatchRestore.Jpeg;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>
/// Decides from the photo whatever the user has left open: the light, the noise, and how far to trust the kernel.
/// </summary>
internal sealed class Calibration
{
    /// <summary>No real kernel is exact, and its error acts like this much noise even in a clean photo.</summary>
    private const float LeastEstimatedNoise = 1.8f / 255;

    /// <summary>About what rounding to 8 bits leaves. At 0, the solver's penalties would vanish.</summary>
    private const float LeastGivenNoise = 0.25f / 255;

    /// <summary>
    /// Rounding to a step is off by 0.29 of it, and the steps of the frequencies that deblurring raises are larger.
    /// </summary>
    private const float NoisePerStep = 0.42f;

    /// <summary>A found kernel was fitted to the photo, so its misfit understates its error.</summary>
    private const float LeastDoubtOfEstimate = 0.5f;

    private const float MiddleTone = 0.4f;

    /// <summary>A free form's error acts like this much noise. Any less leaves ripples on skin and sky.</summary>
    private static readonly (float Stored, float Linear) LeastUnderFreeForm = (3f / 255, 4.5f / 255);

    private readonly Givens givens;
    private readonly KernelOrigin? origin;
    private readonly NoiseModel noise;
    private readonly Capture assumed;
    private readonly Job job;

    /// <param name="measured">What is known of the photo.</param>
    /// <param name="givens">What is not left open.</param>
    /// <param name="origin">Null unless the kernel was found in this photo.</param>
    /// <param name="job">Where to run.</param>
    public Calibration(PhotoMeasurements measured, Givens givens, KernelOrigin? origin, Job job)
    {
        (this.givens, this.origin, noise, this.job) = (givens, origin, measured.Noise, job.Silent);
        assumed = new(Level(frequency: 3), noise.Curve.RelativeTo(MiddleTone))
        {
            Gain = measured.Gain,
            IsKernelFound = origin is not null,
        };
    }

    /// <summary>Noise is white until it is demosaiced, so what it has lost since, the picture has lost too.</summary>
    private float Softness => Math.Clamp(0.55f * (1 - noise.Amplitude(0, 4) / noise.Amplitude(0, 2)), 0, 0.25f);

    /// <summary>For a kernel that holds in an area of the photo.</summary>
    public Outcome Run(IImageSource photo, Region area, BlurKernel kernel)
    {
        int side = 128 + 4 * Math.Max(kernel.Reach.X, kernel.Reach.Y);
        Region wide = ContrastWindow.Of(photo, area, Math.Max(384, 2 * side), side, job);
        Region narrow = ContrastWindow.Of(photo, wide, side, side, job);
        var pilot = new PilotDeconvolution(photo, narrow, new(kernel, assumed), givens.Dictionary, job);
        if (origin is null && givens.Noise is null && KernelAdjustment.Of(kernel, photo, wide, assumed.Gain, job) is { } adjusted)
        {
            // Repeats in the scene can mislead the spectrum.
            PilotDeconvolution.Outcome[] both = job.Map([kernel, adjusted], own => pilot.Run(new(own, assumed), job.SharedBy(2)));
            kernel = both[1].Misfit < 0.95f * both[0].Misfit ? adjusted : kernel;
        }

        ToneCurve?[] curves = Curves(pilot.Channels);
        var outcomes = new PilotDeconvolution.Outcome[curves.Length];
        StepTable? steps = null;

        // The search for JPEG's steps takes the thread that an odd number of pilots leaves idle.
        Job each = job.SharedBy(curves.Length);
        job.For(curves.Length + (givens.Noise is null ? 1 : 0), index =>
        {
            if (index < curves.Length)
                outcomes[index] = pilot.Run(new(kernel, assumed with { Curve = curves[index] }), each);
            else
                steps = QuantisationSearch.LumaSteps(photo, narrow, each);
        });
        (ToneCurve? curve, PilotDeconvolution.Outcome outcome) = curves
            .Zip(outcomes)
            .MinBy(tried => Math.Log(tried.Second.Misfit) + Handicap(tried.First, tried.Second));

        // An estimate already holds a part of the softness.
        Capture capture = assumed with { Curve = curve, Softness = origin is null ? Softness : Softness / 2 };
        capture = givens.Noise is { } given
            ? capture with { Noise = Math.Max(LeastGivenNoise, capture.Gain * (float)given / 255), Factor = BrightnessCurve.Flat }
            : WithCompression(WithErrors(capture, outcome.Misfit, kernel), steps);
        return new(new(kernel, capture), narrow);
    }

    /// <summary>The noise of the middle tones at a frequency in sixteenths of a cycle per pixel.</summary>
    private float Level(float frequency) =>
        Math.Max(LeastEstimatedNoise, noise.Amplitude(0, frequency) * noise.Curve.At(MiddleTone));

    /// <summary>The curves through which the blur may have acted. Null stands for none.</summary>
    private ToneCurve?[] Curves(int channels) =>
        givens.Light == BlurredLight.Linear ? [givens.Curve]
        : givens.Light == BlurredLight.Stored || channels == 4 ? [null]
        : givens.Curve.Light(0.5f) > 0.45f ? [givens.Curve] // Its stored values are light.
        : [null, givens.Curve, givens.Curve.BeforeCamerasContrast()];

    /// <summary>How much better than the file's own curve another must fit, in logarithms of the misfit.</summary>
    private double Handicap(ToneCurve? curve, PilotDeconvolution.Outcome outcome)
    {
        // A short pilot gets further under a gentler curve, which alone is worth about half of this.
        if (curve is not null)
            return curve.Equals(givens.Curve) ? 0 : 0.22;

        // A program that blurs stored values has nothing beyond white, and its noise does not fade at the finest frequencies.
        double demosaicedNoise = noise.Amplitude(0, 7) < 0.75f * noise.Amplitude(0, 5) ? 255 * Level(3) : 0;
        return 250 * outcome.LampShare
            + Math.Min(0.3, Math.Pow(demosaicedNoise / 8.5, 2))
            + 6 * Math.Max(0, origin?.LightLead ?? 0);
    }

    /// <summary>
    /// Coarse JPEG wipes the noise from flat parts, where it is measured, and leaves an error of its own elsewhere.
    /// </summary>
    private static Capture WithCompression(Capture capture, StepTable? steps) =>
        steps is not null
            ? capture with { Noise = Math.Max(capture.Noise, capture.Gain * NoisePerStep * MathF.Exp(steps.Level) / 255) }
            : capture;

    /// <summary>Sets the noise, and takes what a pilot left unexplained beyond the noise's part for the kernel's error.</summary>
    private Capture WithErrors(Capture capture, float misfit, BlurKernel kernel)
    {
        (float middle, float finest) = (Level(3), Math.Min(Level(3), Level(7)));

        // The prior also leaves a part of a very sharp pattern, such as small print, unexplained.
        float excess = Math.Max(0, misfit - Math.Max(0.65f * middle, 1.25f * finest));
        capture = capture with { Doubt = Math.Clamp(excess / finest, origin is null ? 0 : LeastDoubtOfEstimate, 1) };
        if (capture.Curve is null)
        {
            // On stored values one level serves every brightness, so it is that of the flattest parts.
            float white = Math.Clamp(noise.Amplitude(0, 7), LeastEstimatedNoise, finest);
            float sigma = Math.Clamp(misfit, white, middle) + 2.5f * excess;
            return capture with { Noise = Cautious(sigma, LeastUnderFreeForm.Stored) };
        }

        // Texture can raise the middle frequencies of the measured noise, but not the misfit.
        float level = Math.Max(finest, Math.Min(0.9f * middle, 2.6f * misfit));
        return capture with
        {
            Noise = Cautious(level + 0.7f * excess, LeastUnderFreeForm.Linear),
            KernelError = Math.Min(0.035f, 2 * excess),
        };

        // A free form was fitted to the photo, so the more values it has, the less a pilot sees of its error.
        float Cautious(float sigma, float least) =>
            origin is { IsFreeForm: true }
                ? Math.Max(least, sigma * (1 + 0.25f * Math.Clamp((kernel.Width - 19) / 16f, 0, 1)))
                : sigma;
    }

    /// <param name="Deconvolution">What to run.</param>
    /// <param name="Window">The part that it was tried on.</param>
    internal sealed record Outcome(Deconvolution Deconvolution, Region Window);
}
