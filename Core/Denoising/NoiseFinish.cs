using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Denoising;

/// <summary>
/// The learned last stage. A network sees the recovery, what it took from the photo, and the measured noise, and corrects the
/// recovery: it smooths what is left of the noise, and gives back detail. All is counted in sigmas of the local noise, so a photo
/// without noise cannot be changed. Training/denoise.py makes the weights.
/// </summary>
/// <param name="noise">What the recovery was made for.</param>
/// <param name="isRefined">Whether similar patches have refined it.</param>
internal sealed class NoiseFinish(NoiseModel noise, bool isRefined)
{
    /// <summary>Detail is what differs from the mean this far around.</summary>
    private const int DetailRadius = 4;

    /// <summary>In sigmas. Beyond it, the network sees a difference grow only as its root.</summary>
    private const float Knee = 4;

    /// <summary>The sigma that the network sees as 0, and the least colour noise over luma noise that it tells apart.</summary>
    private const float UsualSigma = 6f / 255,
        LeastColourShare = 0.1f;

    /// <summary>Returns the finished picture, which differs from the recovery only in the canvas's wanted part.</summary>
    /// <param name="canvas">The photo, in opponent colours.</param>
    /// <param name="recovered">The same, recovered.</param>
    /// <param name="job">Where to run.</param>
    public Planes Apply(Canvas canvas, Planes recovered, Job job)
    {
        (Planes noisy, Planes finished, Region seen) = (canvas.Colours, recovered.Clone(), canvas.Seen);
        Region wanted = canvas.Wanted.Intersect(seen);

        // The black of CMYK is a grey picture of its own.
        Range[] groups = noisy.Length == 4 ? [new(0, 3), new(3, 4)] : [Range.All];
        foreach (Range group in groups)
        {
            (Matrix[] inputs, Matrix sigmas) = Describe(noisy, recovered, group, seen.Within(canvas.Place));
            Matrix[] corrections = Network.Bundled("denoise").Run(inputs, seen, wanted, job.Part(1.0 / groups.Length));
            sigmas = Resampling.Extend(sigmas, seen, wanted);
            foreach ((int channel, Matrix plane) in finished.In(ColourSpace.Opponent)[group].Index())
                Correct(plane, corrections[channel], sigmas, wanted.Within(canvas.Place));
        }
        return finished;
    }

    /// <summary>The network's inputs for a part of one or three channels, and the unit of its outputs at each pixel.</summary>
    public (Matrix[] Inputs, Matrix Sigmas) Describe(Planes noisy, Planes recovered, Range channels, Region part)
    {
        Matrix[] Cut(Planes planes) =>
            Array.ConvertAll(
                planes.In(ColourSpace.Opponent)[channels], plane => plane.Crop(part.Y, part.X, part.Height, part.Width)
            );
        (Matrix[] removed, Matrix[] detail) = (Cut(noisy), Cut(recovered));
        Matrix[] means = Array.ConvertAll(detail, plane => Resampling.LocalMean(plane, DetailRadius));
        Matrix sigmas = noise.Factors(detail);
        float sigma = noise.Sigma(channels.Start.Value);
        Vectors.Scale(sigma, sigmas.All);
        for (int channel = 0; channel < detail.Length; channel++)
        {
            InSigmas(removed[channel], detail[channel], sigmas, gain: 1);
            InSigmas(detail[channel], means[channel], sigmas, gain: 0.5f);
        }

        // Grey is shown as a colour picture without chroma, whose luma is brighter by the same factor as its noise.
        float toLuma = Opponent.White(3) / Opponent.White(detail.Length),
            colourShare = detail.Length == 1 ? 0 : (noise.Sigma(1) + noise.Sigma(2)) / 2 / sigma;
        Matrix[] InColour(Matrix[] planes) => planes.Length == 3 ? planes : [planes[0], sigmas.Blank(), sigmas.Blank()];
        Vectors.Combine(toLuma, means[0].All, 1, sigmas.Filled(-0.7f).All, means[0].All);
        Matrix[] inputs =
        [
            .. InColour(removed),
            .. InColour(detail),
            .. InColour(means),
            Logarithm(sigmas, toLuma / UsualSigma),
            sigmas.Filled(MathF.Log(Math.Max(LeastColourShare, colourShare)) / 3),
            sigmas.Filled(noise.IsGiven ? -0.5f : noise.Smoothed / 2),
            sigmas.Filled(MathF.Log(noise.Amplitude(0, 1.5f) / noise.Amplitude(0, 6)) / 3), // How coarse the grain is.
            sigmas.Filled(isRefined ? 0.5f : 0),
        ];
        return (inputs, sigmas);
    }

    /// <summary>Replaces values with their compressed difference from a reference.</summary>
    [MethodImpl(Compile.Hot)]
    private static void InSigmas(Matrix plane, Matrix reference, Matrix sigmas, float gain)
    {
        Span<Vector<float>> values = Vectors.Of(plane.All),
            references = Vectors.Of(reference.All),
            units = Vectors.Of(sigmas.All);
        for (int i = 0; i < values.Length; i++)
            values[i] = gain * (values[i] - references[i]) / units[i];
        Vectors.Compress(Knee, plane.All);
    }

    [MethodImpl(Compile.Hot)]
    private static Matrix Logarithm(Matrix plane, float factor)
    {
        Matrix logarithms = plane.Clone();
        foreach (ref Vector<float> value in Vectors.Of(logarithms.All))
            value = Vector.Log(value * factor) * (1f / 3);
        return logarithms;
    }

    private static void Correct(Matrix channel, Matrix correction, Matrix sigmas, Region part)
    {
        Matrix corrected = channel.Crop(part.Y, part.X, part.Height, part.Width);
        Vectors.Multiply(sigmas.All, correction.All, correction.All);
        Vectors.AddScaled(1, correction.All, corrected.All);
        channel.Paste(corrected, part.Y, part.X);
    }
}
