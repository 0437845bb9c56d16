using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using Window = (PatchRestore.Images.Planes Colours, PatchRestore.Numerics.Algebra.Matrix Usable);

namespace PatchRestore.Camera;

/// <summary>
/// Measures a <see cref="NoiseModel"/> in a photo's flattest blocks. Two things tell noise from texture there. Noise is a floor,
/// where texture always has a still flatter block. And its spectrum levels off towards low frequencies, where texture's rises.
/// </summary>
internal static class NoiseMeasurement
{
    /// <summary>The shares of the blocks that count as flat.</summary>
    private const float FlattestShare = 0.01f,
        FlatShare = 0.1f;

    /// <summary>
    /// JPEG wipes the colour noise from some blocks, so it is measured in most of those that have a plain luma.
    /// </summary>
    private const float PlainShare = 0.3f,
        ChromaShare = 0.8f;

    /// <summary>
    /// The steepest that a camera's noise rises to each of the lowest frequencies, as a power of the frequency.
    /// </summary>
    private static readonly float[] LumaSlopes = [0.28f, 0.5f, 0.5f, 1],
        ChromaSlopes = [0.8f, 1.7f, 2.5f, 2.5f];

    /// <summary>For each scale. Blocks overlap more where there are fewer, and at first are out of step with JPEG's.</summary>
    private static readonly int[] Strides = [5, 3, 2];

    /// <summary>
    /// An enlarged photo has nothing beyond its former finest frequency: from 3/4 of that to 3/2, the amplitude falls by this
    /// factor or more. A camera's own smoothing reaches about half of it.
    /// </summary>
    private const float EnlargedFall = 7;

    /// <summary>One frequency of a grain measures the same at two scales, to within this factor.</summary>
    private const float MostRise = 2;

    private const int MostHalvings = 2;

    /// <summary>
    /// All that deblurring needs: the luma alone, from an eighth of a cycle per pixel up. A blur can look like an enlargement, so
    /// none is sought.
    /// </summary>
    public static NoiseModel OfFineLuma(PhotoSample sample, Job job) =>
        Of([new(Windows(sample, job), Strides[0], job)], channels: 1, job);

    /// <summary>Grain that has been enlarged is measured at its former size.</summary>
    public static NoiseModel OfAnyGrain(PhotoSample sample, Job job)
    {
        Window[] windows = Windows(sample, job);
        NoiseBlocks[] scales = BlocksAtEachScale(windows, job);
        (int halvings, int channels) = (Enlargement(scales), scales[0].Channels);
        if (halvings == 0)
            return Of(scales, channels, job);
        float[][] floors = [.. Enumerable.Range(0, channels).Select(channel => scales[0].Floor(channel, FlatShare))];
        float[] Amplitudes(float[] rings) =>
            [.. NoiseModel.Frequencies.Select(node => MathF.Sqrt(rings[Math.Max(0, (int)node - 1)]))];
        for (int halving = 0; halving < halvings; halving++)
            windows = job.Map(windows, Halve);
        NoiseBlocks[] halved = BlocksAtEachScale(windows, job);
        return halved[0].Count < NoiseBlocks.Fewest
            ? Of(scales, channels, job)
            : Of(halved, channels, job).Enlarged(1 << halvings, new([.. floors.Select(Amplitudes)], BrightnessCurve.Flat));
    }

    /// <summary>How often the photo can be halved without losing any of its grain.</summary>
    private static int Enlargement(NoiseBlocks[] scales)
    {
        for (int halvings = MostHalvings; halvings > 0; halvings--)
        {
            // Rings 2 and 5 lie at 3 and 6 sixteenths of a cycle, either side of the limit of the next scale.
            if (scales[halvings].Count < NoiseBlocks.Fewest)
                continue;
            float[] floor = scales[halvings - 1].Floor(0, FlatShare),
                halved = scales[halvings].Floor(0, FlatShare);

            // Between close edges a block is flat only at full size, and what the halved ones then show is no grain.
            bool isGrain = 4 * halved[3] < MostRise * MostRise * floor[1]
                && (halvings == 1 || 4 * floor[3] < MostRise * MostRise * scales[0].Floor(0, FlatShare)[1]);
            if (isGrain && floor[2] > EnlargedFall * EnlargedFall * floor[5])
                return halvings;
        }
        return 0;
    }

    private static NoiseModel Of(NoiseBlocks[] scales, int channels, Job job)
    {
        if (scales[0].Count < NoiseBlocks.Fewest)
            return NoiseModel.White(0);

        BrightnessCurve curve = BrightnessCurve.Fit(scales[0]);
        Array.ForEach(scales, blocks => blocks.Level(curve.At));
        float[] flat = scales[0].Floor(0, FlatShare),
            flattest = scales[0].Floor(0, FlattestShare, expected: flat);
        float Evenness(int first, int rings) =>
            MathF.Sqrt(Enumerable.Range(first, rings).Average(ring => flattest[ring] / flat[ring]));
        (float middle, float fine) = (Evenness(1, 4), Evenness(5, 3));

        // A camera's own noise reduction and JPEG leave little at the finest frequencies, and leave it uneven.
        float processed = Ramp(Steepness(flat), 1.1f, 1.6f) * Ramp(fine, 1, 0.9f),
            evenEnough = float.Lerp(0.92f, 0.8f, processed);
        float NoiseShare(float frequency) =>
            MathF.Pow(Math.Min(1, float.Lerp(middle, fine, Ramp(frequency, 4, 7)) / evenEnough), 2.5f);

        float[][] spectra = job.Map([.. Enumerable.Range(0, channels)], channel =>
            Spectrum(scales, channel, NoiseShare)
        );
        return new(spectra, curve) { Smoothed = processed * NoiseShare(0) };
    }

    private static Window[] Windows(PhotoSample sample, Job job) =>
        job.Map(sample.Windows, window =>
        {
            Planes colours = window.Colours.Clone();
            SmoothFill.Apply(colours, window.Known, job.WithThreads(1));
            StuckPixels.Mend(colours, job.WithThreads(1));
            Matrix usable = NoisyParts.Of(colours, window.Known, sample.Gain);
            return (colours.ToOpponent(), usable);
        });

    private static NoiseBlocks[] BlocksAtEachScale(Window[] windows, Job job)
    {
        var scales = new NoiseBlocks[Strides.Length];
        for (int scale = 0; scale < scales.Length; scale++)
        {
            if (scale > 0)
                windows = job.Map(windows, Halve);
            scales[scale] = new NoiseBlocks(windows, Strides[scale], job);
        }
        return scales;
    }

    private static Window Halve(Window window) =>
        (window.Colours.Map(plane => Resampling.Halve(plane)), Resampling.Halve(window.Usable));

    /// <summary>The amplitude at each of <see cref="NoiseModel.Frequencies"/>.</summary>
    private static float[] Spectrum(NoiseBlocks[] scales, int channel, Func<float, float> noiseShare)
    {
        bool isChroma = Opponent.IsChroma(channel);
        float[] Powers(int scale) =>
            scale >= scales.Length || scales[scale].Count < NoiseBlocks.Fewest
                ? [.. Enumerable.Repeat(float.PositiveInfinity, NoiseBlocks.Rings)]
            : isChroma ? scales[scale].Floor(channel, ChromaShare, among: scales[scale].Plain(PlainShare))
            : scales[scale].Floor(channel, FlatShare);

        // A block's lowest ring holds any gradient, so low frequencies are read from the third ring of the coarser scales.
        float[] finest = Powers(0),
            powers = [16 * Powers(2)[2], 4 * Powers(1)[2], .. finest[1..]],
            frequencies = NoiseModel.Frequencies;
        float[] spectrum = Array.ConvertAll(powers, MathF.Sqrt);

        // Noise that is white at high frequencies is white at low ones too.
        float[] slopes = isChroma ? ChromaSlopes : LumaSlopes;
        float colouredness = Ramp(Steepness(finest), 0, isChroma ? 0.7f : 1.6f);
        for (int i = slopes.Length - 1; i >= 0; i--)
            spectrum[i] = Math.Min(
                spectrum[i],
                spectrum[i + 1] * MathF.Pow(frequencies[i + 1] / frequencies[i], colouredness * slopes[i])
            );

        // Where the brightness is texture, colour that falls off as fast is texture too.
        float trust = isChroma ? colouredness : 1;
        return
        [
            .. spectrum.Select(
                (amplitude, i) => Math.Max(NoiseModel.Least, amplitude * MathF.Pow(noiseShare(frequencies[i]), trust))
            ),
        ];
    }

    /// <summary>How fast the amplitude falls from a quarter of a cycle per pixel on, as a power of the frequency.</summary>
    private static float Steepness(float[] ringPowers) => MathF.Log(ringPowers[3] / ringPowers[6]) / 2 / MathF.Log(7f / 4);

    private static float Ramp(float value, float zero, float one) => Math.Clamp((value - zero) / (one - zero), 0, 1);
}
