using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Jpeg;

/// <summary>
/// Finds the blocks of a JPEG that has been enlarged. Their borders are faint steps, at even distances both ways.
/// </summary>
internal static class GridPeriod
{
    private const int StripCount = 6,
        StripWidth = 96,
        Harmonics = 4,
        Oversampling = 16, // Of the spectrum, so that the period is exact enough to hold across the photo.
        Bands = 32,
        LeastBlocks = 8,
        MostTries = 2;

    private const double LeastFactor = 1.08,
        MostFactor = 5;

    /// <summary>The mean power of a period's harmonics over that of their neighbours, which chance hardly reaches.</summary>
    private const double Clear = 4;

    /// <summary>A step of this size counts half, so that the scene's own edges count little more than a block's.</summary>
    private const float Faint = 3f / byte.MaxValue;

    /// <summary>The photo at the likeliest former sizes. Only its cosines can confirm one.</summary>
    public static IEnumerable<ReducedPhoto> Reductions(IImageSource photo, Region area, Job job)
    {
        int shortSide = Math.Min(area.Width, area.Height),
            length = (int)BitOperations.RoundUpToPowerOf2((uint)(Oversampling * Math.Max(area.Width, area.Height)));
        if (shortSide < LeastBlocks * Blocks.Side * LeastFactor)
            return [];
        Complex[] across = Spectrum(photo, area, isTurned: true, length, job),
            down = Spectrum(photo, area, isTurned: false, length, job);
        int lowest = (int)(length / Math.Min(MostFactor * Blocks.Side, (double)shortSide / LeastBlocks)),
            highest = (int)(length / (LeastFactor * Blocks.Side));
        double[] scores = [.. Enumerable.Range(0, highest + 2).Select(bin => Math.Min(Power(across, bin), Power(down, bin)))];
        return Enumerable.Range(lowest, highest - lowest + 1)
            .Where(bin => scores[bin] > Clear && scores[bin] > scores[bin - 1] && scores[bin] >= scores[bin + 1])
            .OrderByDescending(bin => scores[bin])
            .Take(MostTries)
            .Select(bin =>
                new ReducedPhoto(photo, Axis(across, bin, area.X, photo.Width), Axis(down, bin, area.Y, photo.Height))
            );
    }

    private static double Power(Complex[] spectrum, int bin) =>
        Enumerable.Range(1, Harmonics).Average(harmonic => Math.Pow(spectrum[harmonic * bin].Magnitude, 2));

    /// <summary>
    /// Of the size of the steps between lines. Each frequency is scaled so that its neighbours have a power of 1.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static Complex[] Spectrum(IImageSource photo, Region area, bool isTurned, int length, Job job)
    {
        float[] steps = new float[isTurned ? area.Width : area.Height];
        foreach (Planes strip in PhotoStrips.Of(photo, area, isTurned, StripCount, StripWidth, job))
        {
            Matrix luma = YCbCr.FromRgb(strip)[0];
            for (int y = 1; y < luma.Rows; y++)
                for (int x = 0; x < luma.Columns; x++)
                    steps[y] += 1 - Faint / (Faint + Math.Abs(luma[y, x] - luma[y - 1, x]));
        }
        float mean = steps[1..].Average();
        var spectrum = new Complex[length];
        for (int at = 1; at < steps.Length; at++)
            spectrum[at] = steps[at] - mean;
        Fourier.Forward(spectrum, FourierOptions.Matlab);

        // In noise, the median power is ln 2 of the mean.
        for (int first = 0; first < length / 2; first += length / Bands)
        {
            Span<Complex> band = spectrum.AsSpan(first, length / Bands);
            double usual =
                band.ToArray().Select(value => value.Magnitude).Order().ElementAt(band.Length / 2) / Math.Sqrt(Math.Log(2));
            foreach (ref Complex value in band)
                value /= usual + 1e-9;
        }
        return spectrum;
    }

    /// <summary>The period near a bin, and the place of a border, at which the harmonics add up most.</summary>
    private static ReducedPhoto.Axis Axis(Complex[] spectrum, int near, int first, int size)
    {
        const int Phases = 256;
        (_, double period, double border) = (
            from bin in Enumerable.Range(near - Oversampling / 2, Oversampling + 1)
            from phase in Enumerable.Range(0, Phases)
            let sum = Enumerable.Range(1, Harmonics).Sum(harmonic =>
                (spectrum[harmonic * bin] * Complex.FromPolarCoordinates(1, Math.Tau * harmonic * phase / Phases)).Real
            )
            select (sum, (double)spectrum.Length / bin, (double)phase / Phases * spectrum.Length / bin)
        ).Max();
        double factor = period / Blocks.Side,
            start = Math.IEEERemainder(first + border, factor),
            end = Math.IEEERemainder(size - start, factor);

        // A photo that was not cropped since begins and ends with a former pixel, which tells the factor exactly.
        return Math.Max(Math.Abs(start), Math.Abs(end)) < factor / 4
            && Math.Abs(Math.IEEERemainder(first + border, period)) < factor
            ? new(size / Math.Round(size / factor), 0)
            : new(factor, start);
    }
}
