using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Camera;

/// <summary>
/// A photo's noise: a spectrum for each opponent channel, times a factor that follows the brightness. Amplitudes are on the scale
/// of 0 to 1, and white noise has its sigma at every frequency. Scale s is the photo after s halvings by 2x2 means.
/// </summary>
/// <param name="spectra">For each channel, the amplitude at each of <see cref="Frequencies"/>.</param>
/// <param name="curve">The factor.</param>
internal sealed class NoiseModel(float[][] spectra, BrightnessCurve curve)
{
    /// <summary>Too little to see. At 0, the filters would divide by it.</summary>
    public const float Least = 0.05f / 255;

    /// <summary>The amplitude of a high-ISO shot at middle frequencies.</summary>
    private const float UsualMiddle = 6f / 255;

    /// <summary>In sixteenths of a cycle per pixel.</summary>
    public static readonly float[] Frequencies = [0.75f, 1.5f, 2, 3, 4, 5, 6, 7, 8];

    public static NoiseModel White(float sigma) =>
        new([.. Enumerable.Repeat(Array.ConvertAll(Frequencies, _ => Math.Max(Least, sigma)), 4)], BrightnessCurve.Flat)
        {
            IsGiven = true,
        };

    public BrightnessCurve Curve => curve;

    /// <summary>Whether it was stated, and not measured.</summary>
    public bool IsGiven { get; private init; }

    /// <summary>Whether the photo was enlarged after the noise arose.</summary>
    public bool IsEnlarged { get; private init; }

    /// <summary>From 0 to 1: how far the camera has smoothed the flat areas, in which the noise was measured.</summary>
    public float Smoothed { get; init; }

    /// <summary>From 0, for white noise, to 1 for noise that has lost its finest frequencies as a sensor's does.</summary>
    public float Demosaiced => Math.Clamp((0.8f - Amplitude(0, 7) / Amplitude(0, 4)) / 0.15f, 0, 1);

    /// <summary>
    /// The noise beside detail, with its brightness part and its colour part multiplied. What a camera smooths away in flat areas
    /// is still there, and is taken to be white. It grows only with the root of the luma's middle frequencies, since those are
    /// high where texture has passed for noise, and low where the camera has smoothed most.
    /// </summary>
    public NoiseModel BesideDetail(float luma, float chroma)
    {
        float white = 1.35f * Smoothed * MathF.Sqrt(UsualMiddle * Amplitude(0, 3));
        (luma, chroma) = (luma * (1 + Smoothed / 10), chroma * (1 + Smoothed / 2));
        float[] Raised(float[] spectrum, int channel) =>
            Array.ConvertAll(spectrum, amplitude => float.Hypot(amplitude, white) * (Opponent.IsChroma(channel) ? chroma : luma));
        return new([.. spectra.Select(Raised)], curve) { Smoothed = Smoothed, IsGiven = IsGiven };
    }

    /// <summary>
    /// The noise after the photo is enlarged. Frequencies that it did not have keep the amplitudes of another model.
    /// </summary>
    public NoiseModel Enlarged(int factor, NoiseModel fine)
    {
        float At(int channel, float frequency) =>
            factor * frequency <= Frequencies[^1]
                ? factor * Amplitude(channel, factor * frequency)
                : fine.Amplitude(channel, frequency);
        return new([.. spectra.Select((_, channel) => Array.ConvertAll(Frequencies, frequency => At(channel, frequency)))], curve)
        {
            IsEnlarged = true,
        };
    }

    /// <summary>A channel's amplitude at a frequency in sixteenths of a cycle per pixel.</summary>
    public float Amplitude(int channel, float frequency)
    {
        int upper = Math.Max(1, Array.FindIndex(Frequencies, node => node >= Math.Min(frequency, Frequencies[^1])));
        float share = (frequency - Frequencies[upper - 1]) / (Frequencies[upper] - Frequencies[upper - 1]);
        return float.Lerp(spectra[channel][upper - 1], spectra[channel][upper], Math.Clamp(share, 0, 1));
    }

    /// <summary>The factor at each pixel of a picture in opponent colours.</summary>
    [MethodImpl(Compile.Hot)]
    public Matrix Factors(Matrix[] image)
    {
        float perWhite = 1 / Opponent.White(image.Length);
        Matrix factors = Resampling.BoxMean(image[0], 2);
        foreach (ref Vector<float> luma in Vectors.Of(factors.All))
            luma = curve.At(luma * perWhite);
        return factors;
    }

    /// <summary>The standard deviation of one pixel, at a factor of 1.</summary>
    public float Sigma(int channel, int scale = 0) => MathF.Sqrt(Variances(channel, scale).Average());

    /// <summary>The standard deviation along each row of 8x8 pixels, at a factor of 1.</summary>
    public float[] Along(Matrix atoms, int channel, int scale)
    {
        Matrix coefficients = atoms.Blank();
        MatrixProduct.Set(atoms.View, BlockCosines.Basis.View, coefficients.View);
        Vectors.Multiply(coefficients.All, coefficients.All, coefficients.All);
        float[] variances = Variances(channel, scale),
            sigmas = new float[atoms.Rows];
        for (int atom = 0; atom < atoms.Rows; atom++)
        {
            double energy = Vectors.Dot(atoms.Row(atom), atoms.Row(atom)) + 1e-12;
            sigmas[atom] = (float)Math.Sqrt(Vectors.Dot(coefficients.Row(atom), variances) / energy);
        }
        return sigmas;
    }

    /// <summary>The covariance of a square patch of up to 8 pixels a side, less its mean, over a unit squared.</summary>
    public Matrix Covariance(int channel, int scale, int side, float unit)
    {
        float[] variances = Variances(channel, scale);
        int pixels = side * side,
            inset = (BlockCosines.Side - side) / 2;
        Matrix waves = new(BlockCosines.Count, pixels),
            covariance = new(pixels, pixels);
        for (int wave = 0; wave < waves.Rows; wave++)
        {
            float mean = 0;
            for (int i = 0; i < pixels; i++)
                mean += waves[wave, i] = BlockCosines.Basis[(inset + i / side) * BlockCosines.Side + inset + i % side, wave];
            foreach (ref float value in waves.Row(wave))
                value = (value - mean / pixels) * MathF.Sqrt(variances[wave]) / unit;
        }
        MatrixProduct.Set(waves.View.Transposed, waves.View, covariance.View);
        return covariance;
    }

    /// <summary>Of each of <see cref="BlockCosines"/>.</summary>
    public float[] Variances(int channel, int scale)
    {
        float[] variances = new float[BlockCosines.Count];
        for (int i = 0; i < variances.Length; i++)
            variances[i] = MathF.Pow(Amplitude(channel, BlockCosines.Radius(i) / (1 << scale)) / (1 << scale), 2);
        return variances;
    }
}
