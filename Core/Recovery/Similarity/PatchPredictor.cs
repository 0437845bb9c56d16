using System.Runtime.CompilerServices;

namespace PatchRestore;

/// <summary>
/// Predicts the missing pixels m of one patch from its known pixels k. The most similar patches nearby are taken as draws from a
/// Gaussian, whose expectation is mean_m + C_mk inv(C_kk + ridge) (patch_k - mean_k). The luma's covariance serves every channel.
/// One thread's scratch space.
/// </summary>
internal sealed class PatchPredictor
{
    public const int Radius = 23;

    private const float FilledWeight = 0.3f; // In the search, against 1 for a known pixel.
    private const float Ridge = 0.05f; // As a share of the mean variance.
    private const float LeastRidge = 1e-5f;
    private const float Forgiven = 0.8f; // The share of a patch's brightness that is ignored.

    private readonly Matrix[] image;
    private readonly Matrix known,
        handicaps;
    private readonly int side,
        pixels;
    private readonly PatchSearch search;
    private readonly int[] members,
        offsets,
        places;
    private readonly float[] weights,
        window;
    private readonly Matrix samples,
        meanPatch,
        means,
        shifts,
        rows,
        system;

    /// <param name="image">The picture in opponent colours, with a first fill.</param>
    /// <param name="known">1 where a pixel is known.</param>
    /// <param name="handicaps">Added to the distance of the patch that starts at each pixel.</param>
    /// <param name="side">The side of a patch.</param>
    /// <param name="groupSize">How many similar patches to take.</param>
    public PatchPredictor(Matrix[] image, Matrix known, Matrix handicaps, int side, int groupSize)
    {
        (this.image, this.known, this.handicaps, this.side, pixels) = (image, known, handicaps, side, side * side);
        search = new PatchSearch(image[0], side, Radius);
        (members, weights, offsets, places, window) = (
            new int[groupSize],
            new float[groupSize],
            new int[pixels],
            new int[pixels],
            new float[pixels]
        );
        (samples, meanPatch, rows) = (new Matrix(groupSize, pixels), new Matrix(side, side), new Matrix(4, pixels));
        (means, shifts, system) = (
            new Matrix(image.Length, pixels),
            new Matrix(image.Length, pixels),
            new Matrix(pixels, pixels + image.Length)
        );
        for (int i = 0; i < pixels; i++)
            window[i] = float.SinPi((i / side + 0.5f) / side) * float.SinPi((i % side + 0.5f) / side);
        rows.Row(0).Fill(1);
    }

    private Span<float> Ones => rows.Band(0, 1);

    /// <summary>Its dot product with a patch is the brightness to take out of it.</summary>
    private Span<float> Brightness => rows.Band(1, 1);

    private Span<float> Variances => rows.Band(2, 1);

    private Span<float> Own => rows.Band(3, 1);

    /// <summary>Writes each missing pixel's weight, and after those its weighted value in each channel.</summary>
    [MethodImpl(Compile.Hot)]
    public void Vote(int x, int y, Span<float> vote)
    {
        int knownCount = OrderKnownFirst(x, y);
        FindGroup(x, y);
        float ridge = Covariance(knownCount);
        for (int channel = 0; channel < image.Length; channel++)
            Residual(channel, y * known.Stride + x, knownCount);

        // [C_kk + ridge | C_km | residuals] becomes [U | A | B], and then A'B are the shifts from the mean.
        Cholesky.Eliminate(system.View.Band(0, knownCount));
        MatrixProduct.Set(
            system.View.Block(0, pixels, knownCount, image.Length).Transposed,
            system.View.Block(0, 0, knownCount, pixels),
            shifts.View
        );
        for (int i = knownCount; i < pixels; i++)
        {
            float doubt = Variances[i];
            for (int k = 0; k < knownCount; k++)
                doubt -= system[k, i] * system[k, i];
            float weight = vote[places[i]] = window[places[i]] / MathF.Sqrt(Math.Max(0, doubt) + ridge);
            for (int channel = 0; channel < image.Length; channel++)
                vote[(1 + channel) * pixels + places[i]] = weight * (means[channel, i] + shifts[channel, i]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private int OrderKnownFirst(int left, int top)
    {
        int knownCount = 0;
        for (int i = 0, last = pixels; i < pixels; i++)
        {
            (int y, int x) = Math.DivRem(i, side);
            bool isKnown = known[top + y, left + x] != 0;
            int slot = isKnown ? knownCount++ : --last;
            (offsets[slot], places[slot], search.Weights[y, x]) = (y * known.Stride + x, i, isKnown ? 1 : FilledWeight);
        }
        Brightness.Clear();
        Brightness[..knownCount].Fill(Forgiven / knownCount);
        return knownCount;
    }

    /// <summary>Finds the members, with weights that fall with their distance and sum to 1.</summary>
    [MethodImpl(Compile.Hot)]
    private void FindGroup(int x, int y)
    {
        search.Find(x, y, Forgiven, handicaps, includeSelf: false, members, weights);
        float total = 0,
            typical = weights[weights.Length / 8] + 1e-4f;
        foreach (ref float weight in weights.AsSpan())
            total += weight = MathF.Exp(-Math.Min(20, weight / typical));
        foreach (ref float weight in weights.AsSpan())
            weight /= total;

        for (int channel = 0; channel < image.Length; channel++)
        {
            Simd.Run(new WeightedPatchSum(image[channel], members, weights, meanPatch));
            Span<float> mean = means.Band(channel, 1);
            for (int i = 0; i < pixels; i++)
                mean[i] = meanPatch[places[i] / side, places[i] % side];
        }
    }

    /// <summary>Fills the upper triangle of the known rows of the system, and the variances. Returns the ridge.</summary>
    [MethodImpl(Compile.Hot)]
    private float Covariance(int knownCount)
    {
        Variances.Clear();
        for (int member = 0; member < members.Length; member++)
        {
            Span<float> sample = samples.Band(member, 1);
            Deviation(0, members[member], MathF.Sqrt(weights[member]), sample);
            Vectors.AddSquares(sample, Variances);
        }
        system.Band(0, knownCount).Clear();
        for (int top = 0; top < knownCount; top += Simd.Widest)
        {
            int count = Math.Min(Simd.Widest, knownCount - top);
            MatrixProduct.Set(
                samples.View.Block(0, top, members.Length, count).Transposed,
                samples.View.Block(0, top, members.Length, pixels - top),
                system.View.Block(top, top, count, pixels - top)
            );
        }

        float ridge = Ridge * (float)Vectors.Dot(Variances, Ones) / pixels + LeastRidge;
        for (int i = 0; i < knownCount; i++)
            system[i, i] += ridge;
        return ridge;
    }

    /// <summary>Puts the patch's deviation into the system, and its brightness into the mean.</summary>
    [MethodImpl(Compile.Hot)]
    private void Residual(int channel, int corner, int knownCount)
    {
        Vectors.AddScaled(Deviation(channel, corner, 1, Own), Ones, means.Band(channel, 1));
        for (int i = 0; i < knownCount; i++)
            system[i, pixels + channel] = Own[i];
    }

    /// <summary>A patch less the group's mean and less its own brightness, which is returned, all times a scale.</summary>
    [MethodImpl(Compile.Hot)]
    private float Deviation(int channel, int corner, float scale, Span<float> deviation)
    {
        PatchRows.Pick(image[channel], corner, offsets, deviation);
        Vectors.Combine(scale, deviation, -scale, means.Band(channel, 1), deviation);
        float brightness = (float)Vectors.Dot(deviation, Brightness);
        Vectors.AddScaled(-brightness, Ones, deviation);
        return brightness;
    }
}
