using System.Numerics;
using System.Runtime.CompilerServices;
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
        job.ForApart(rows.Length, RowsPerBand, () => new Scratch(columns.Length, cover.Workspace), (row, scratch) =>
        {
            for (int i = 0; i < columns.Length; i++)
                scratch.Corners[i] = rows[row] * factors.Stride + columns[i];
            FilterRow(noisy, pilot.In(ColourSpace.Opponent), scratch, removed, cover);
        });
        Vectors.Invert(1e-12f, cover.All);
        for (int channel = 0; channel < noisy.Length; channel++)
        {
            Vectors.Multiply(removed[channel].All, cover.All, removed[channel].All);
            Vectors.Combine(1, noisy[channel].All, -1, removed[channel].All, pilot[channel].All);
        }
    }

    private static void Transform(Matrix channel, Scratch scratch, Matrix cosines)
    {
        PatchRows.Gather(channel, scratch.Corners, Side, scratch.Pixels);
        MatrixProduct.Set(scratch.Pixels.View, BlockCosines.Basis.View, cosines.View);
    }

    /// <summary>
    /// Takes from the pilot's cosines, and from the noisy ones, the multiple of the luma that best explains them.
    /// </summary>
    [MethodImpl(Compile.Hot)]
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

    [MethodImpl(Compile.Hot)]
    private void FilterRow(Matrix[] noisy, Matrix[] pilot, Scratch scratch, Matrix[] removed, Matrix cover)
    {
        for (int channel = 0; channel < noisy.Length; channel++)
        {
            Matrix guesses = channel == 0 ? scratch.Luma : scratch.Pilot;
            Transform(pilot[channel], scratch, guesses);
            Transform(noisy[channel], scratch, scratch.Noisy);
            Span<Vector<float>> noise = Vectors.Of(variances[channel].AsSpan());
            for (int patch = 0; patch < scratch.Corners.Length; patch++)
            {
                float factor = factors.All[scratch.Corners[patch] + Side / 2 * (factors.Stride + 1)];
                Span<Vector<float>> guess = Vectors.Of(guesses.Row(patch)),
                    cosines = Vectors.Of(scratch.Noisy.Row(patch));
                if (Opponent.IsChroma(channel))
                    RemoveLuma(Vectors.Of(scratch.Luma.Row(patch)), noise, factor, guess, cosines);
                Vector<float> passed = default;
                for (int i = 0; i < noise.Length; i++)
                {
                    Vector<float> power = noise[i] * (factor * factor),
                        share = power / (power + guess[i] * guess[i]);
                    cosines[i] *= share;
                    passed += (Vector<float>.One - share) * (Vector<float>.One - share);
                }

                // A patch that lets less noise through counts for more.
                if (channel == 0)
                    scratch.Weights[patch] = 1 / (1 + Vector.Sum(passed));
            }
            MatrixProduct.Set(scratch.Noisy.View, BlockCosines.Synthesis.View, scratch.Pixels.View);
            Spread(scratch, removed[channel]);
        }
        scratch.Pixels.All.Fill(1);
        Spread(scratch, cover);
    }

    [MethodImpl(Compile.Hot)]
    private static void Spread(Scratch scratch, Matrix sums)
    {
        for (int patch = 0; patch < scratch.Corners.Length; patch++)
            Vectors.Scale(scratch.Weights[patch], scratch.Pixels.Row(patch));
        PatchRows.Scatter(scratch.Pixels, 1, scratch.Corners, Side, sums);
    }

    /// <summary>For one row of patches.</summary>
    private sealed class Scratch(int patches, Workspace? workspace)
    {
        public int[] Corners { get; } = new int[patches];

        public float[] Weights { get; } = new float[patches];

        public Matrix Pixels { get; } = new(patches, BlockCosines.Count, workspace);

        public Matrix Luma { get; } = new(patches, BlockCosines.Count, workspace);

        public Matrix Pilot { get; } = new(patches, BlockCosines.Count, workspace);

        public Matrix Noisy { get; } = new(patches, BlockCosines.Count, workspace);
    }
}
