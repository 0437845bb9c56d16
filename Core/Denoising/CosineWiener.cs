using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving.Similarity;

namespace PatchRestore.Denoising;

/// <summary>
/// Filters the noisy picture anew, with a first result as the guess at its signal: each cosine of each patch keeps
/// p^2 / (p^2 + n^2). So whatever the dictionary lost, nothing moves by much more than the noise. Colour edges follow those of
/// the luma, so chroma is first explained by a multiple of the patch's luma.
/// </summary>
/// <param name="variances">n^2 for each channel and cosine.</param>
/// <param name="factors">What n is multiplied by at each pixel.</param>
internal sealed class CosineWiener(float[][] variances, Matrix factors)
{
    private const int Side = BlockCosines.Side,
        Stride = 2,
        RowsPerBand = 8;

    /// <summary>One over the variance of the multiple of the luma, before any chroma is seen.</summary>
    private const float Reluctance = 30;

    /// <summary>Replaces the pilot with the result.</summary>
    public void Apply(ScaledCanvas canvas, Planes pilot, Job job)
    {
        (Matrix[] noisy, Region place) = (canvas.Colours.In(ColourSpace.Opponent), canvas.Place);
        int[] columns = PatchSearch.Starts(factors.Columns, place.X, Side, Stride),
            rows = PatchSearch.Starts(factors.Rows, place.Y, Side, Stride);
        Matrix[] removed = Array.ConvertAll(noisy, channel => channel.Blank());
        Matrix cover = factors.Blank();
        job.ForApart(rows.Length, RowsPerBand, () => new Scratch(noisy), (row, scratch) =>
        {
            for (int channel = 0; channel < noisy.Length; channel++)
            {
                scratch.Pilot[channel].Read(pilot.In(ColourSpace.Opponent)[channel], rows[row]);
                scratch.Noisy[channel].Read(noisy[channel], rows[row]);
            }
            FilterRow(columns, factors.Row(rows[row] + Side / 2)[(Side / 2)..], scratch);
            for (int channel = 0; channel < noisy.Length; channel++)
                scratch.Removed[channel].MoveTo(removed[channel], rows[row]);
            for (int y = rows[row]; y < rows[row] + Side; y++)
                Vectors.AddScaled(1, scratch.Cover.All, cover.Band(y, 1));
        });
        Vectors.Invert(1e-12f, cover.All);
        for (int channel = 0; channel < noisy.Length; channel++)
        {
            Vectors.Multiply(removed[channel].All, cover.All, removed[channel].All);
            Vectors.Combine(1, noisy[channel].All, -1, removed[channel].All, pilot[channel].All);
        }
    }

    /// <summary>
    /// Takes from the pilot's cosines, and from the noisy ones, the multiple of the luma that best explains them.
    /// </summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private static void RemoveLuma(
        ReadOnlySpan<Vector<float>> luma,
        ReadOnlySpan<Vector<float>> noise,
        float factor,
        Span<Vector<float>> pilot,
        Span<Vector<float>> noisy
    )
    {
        Vector<float> energy = default,
            inNoisy = default,
            inPilot = default;
        for (int i = 0; i < luma.Length; i++)
        {
            Vector<float> weighted = luma[i] / noise[i];
            energy += weighted * luma[i];
            inNoisy += weighted * noisy[i];
            inPilot += weighted * pilot[i];
        }
        float total = Vector.Sum(energy) + Reluctance * factor * factor,
            slope = Vector.Sum(inNoisy) / total,
            pilotSlope = Vector.Sum(inPilot) / total;
        for (int i = 0; i < luma.Length; i++)
            (pilot[i], noisy[i]) = (pilot[i] - pilotSlope * luma[i], noisy[i] - slope * luma[i]);
    }

    /// <summary>Leaves the noise's part of each cosine, and returns how much of the noise passes.</summary>
    [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
    private static float KeepNoise(
        ReadOnlySpan<Vector<float>> pilot,
        ReadOnlySpan<Vector<float>> noise,
        float factor,
        Span<Vector<float>> noisy
    )
    {
        Vector<float> passed = default;
        for (int i = 0; i < noise.Length; i++)
        {
            Vector<float> power = noise[i] * (factor * factor),
                share = power / (power + pilot[i] * pilot[i]);
            noisy[i] *= share;
            passed += (Vector<float>.One - share) * (Vector<float>.One - share);
        }
        return Vector.Sum(passed);
    }

    [MethodImpl(Compile.Hot)]
    private void FilterRow(int[] columns, ReadOnlySpan<float> factorsAtCentres, Scratch scratch)
    {
        Span<float> luma = scratch.Patches.Row(0),
            cosines = scratch.Patches.Row(1),
            cover = scratch.Cover.All;
        cover.Clear();
        foreach (int left in columns)
        {
            (float factor, float weight) = (factorsAtCentres[left], 0);
            for (int channel = 0; channel < variances.Length; channel++)
            {
                Span<float> guess = channel == 0 ? luma : scratch.Patches.Row(2);
                Span<Vector<float>> noise = Vectors.Of(variances[channel].AsSpan());
                scratch.Pilot[channel].ReadPatch(left, guess);
                scratch.Noisy[channel].ReadPatch(left, cosines);
                if (Opponent.IsChroma(channel))
                    RemoveLuma(Vectors.Of(luma), noise, factor, Vectors.Of(guess), Vectors.Of(cosines));
                float passed = KeepNoise(Vectors.Of(guess), noise, factor, Vectors.Of(cosines));

                // A patch that lets less noise through counts for more.
                weight = channel == 0 ? 1 / (1 + passed) : weight;
                scratch.Removed[channel].AddPatch(left, weight, cosines);
            }
            (Vector256.Create<float>(cover[left..]) + Vector256.Create(weight)).CopyTo(cover[left..]);
        }
    }

    /// <summary>For one row of patches.</summary>
    private sealed class Scratch(Matrix[] channels)
    {
        public CosineStrip[] Pilot { get; } = Strips(channels);

        public CosineStrip[] Noisy { get; } = Strips(channels);

        public CosineStrip[] Removed { get; } = Strips(channels);

        /// <summary>The sum of the weights at each column.</summary>
        public Matrix Cover { get; } = channels[0].Blank(1, channels[0].Columns);

        public Matrix Patches { get; } = channels[0].Blank(3, BlockCosines.Count);

        private static CosineStrip[] Strips(Matrix[] channels) => Array.ConvertAll(channels, channel => new CosineStrip(channel));
    }
}
