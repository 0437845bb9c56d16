using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving.Similarity;

namespace PatchRestore.Inpainting.Thin;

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
    private const float Furthest = 2.5f; // In typical distances. A member beyond it has too little weight to be worth its time.
    private const int FewestMembers = 64;
    private const float Forgiven = 0.8f; // The share of a patch's brightness that is ignored.

    private readonly Planes image;
    private readonly Matrix known,
        handicaps;
    private readonly int side,
        pixels;
    private readonly PatchSearch search;
    private readonly int[] members,
        places;
    private readonly float[] weights,
        window;
    private readonly Matrix samples,
        meanPatch,
        means,
        shifts,
        brightness,
        own,
        explained,
        covariance,
        system;

    /// <param name="image">The picture, with a first fill.</param>
    /// <param name="known">1 where a pixel is known.</param>
    /// <param name="handicaps">Added to the distance of the patch that starts at each pixel.</param>
    /// <param name="side">The side of a patch, a multiple of 4.</param>
    /// <param name="groupSize">How many similar patches to take, at most.</param>
    public PatchPredictor(Planes image, Matrix known, Matrix handicaps, int side, int groupSize)
    {
        (this.image, this.known, this.handicaps, this.side, pixels) = (image, known, handicaps, side, side * side);
        search = new PatchSearch(image.Luma, side, Radius);
        (members, weights, places, window) = (new int[groupSize], new float[groupSize], new int[pixels], new float[pixels]);
        (samples, meanPatch, covariance) = (known.Blank(groupSize, pixels), known.Blank(side, side), known.Blank(pixels, pixels));
        (brightness, own, system) = (known.Blank(1, pixels), known.Blank(1, pixels), known.Blank(pixels, pixels + image.Length));
        (means, shifts, explained) = (known.Blank(image.Length, pixels), known.Blank(image.Length, pixels), own.Blank());
        for (int i = 0; i < pixels; i++)
            window[i] = float.SinPi((i / side + 0.5f) / side) * float.SinPi((i % side + 0.5f) / side);
    }

    /// <summary>Writes each missing pixel's weight, and after those its weighted value in each channel.</summary>
    [MethodImpl(Compile.Hot)]
    public void Vote(int x, int y, Span<float> vote)
    {
        int knownCount = OrderKnownFirst(x, y);
        float ridge = Covariance(FindGroup(x, y), knownCount);
        for (int channel = 0; channel < image.Length; channel++)
            Residual(channel, x, y, knownCount);

        // [C_kk + ridge | C_km | residuals] becomes [U | A | B], and then A'B are the shifts from the mean.
        Cholesky.Eliminate(system.View.Band(0, knownCount));
        int start = knownCount & -Registers.Widest,
            length = pixels - start;
        MatrixProduct.Set(
            system.View.Block(0, pixels, knownCount, image.Length).Transposed,
            system.View.Block(0, start, knownCount, length),
            shifts.View.Block(0, start, image.Length, length)
        );
        explained.All.Clear();
        for (int k = 0; k < knownCount; k++)
            Vectors.AddSquares(system.Run(k * system.Stride + start, length), explained.All[start..]);
        for (int i = knownCount; i < pixels; i++)
        {
            float doubt = covariance[places[i], places[i]] - explained[0, i];
            float weight = vote[places[i]] = window[places[i]] / MathF.Sqrt(Math.Max(0, doubt) + ridge);
            for (int channel = 0; channel < image.Length; channel++)
                vote[(1 + channel) * pixels + places[i]] = weight * (means[channel, places[i]] + shifts[channel, i]);
        }
    }

    /// <summary>Puts the known pixels first in the system, and makes brightness the forgiven share of their mean.</summary>
    [MethodImpl(Compile.Hot)]
    private int OrderKnownFirst(int left, int top)
    {
        int knownCount = 0;
        for (int i = 0, last = pixels; i < pixels; i++)
        {
            (int y, int x) = Math.DivRem(i, side);
            bool isKnown = known[top + y, left + x] != 0;
            places[isKnown ? knownCount++ : --last] = i;
            (search.Weights[y, x], brightness[0, i]) = isKnown ? (1, 1) : (FilledWeight, 0);
        }
        Vectors.Scale(Forgiven / knownCount, brightness.All);
        return knownCount;
    }

    /// <summary>Finds the members, with weights that fall with their distance and sum to 1. Returns how many.</summary>
    [MethodImpl(Compile.Hot)]
    private int FindGroup(int x, int y)
    {
        search.Find(x, y, Forgiven, handicaps, includeSelf: false, members, weights);
        float total = 0,
            typical = weights[weights.Length / 8] + 1e-4f;
        int count = weights.Length;
        while (count > FewestMembers && weights[count - 1] > Furthest * typical)
            count--;
        foreach (ref float weight in weights.AsSpan(0, count))
            total += weight = MathF.Exp(-Math.Min(20, weight / typical));
        foreach (ref float weight in weights.AsSpan(0, count))
            weight /= total;

        for (int channel = 0; channel < image.Length; channel++)
        {
            Registers.Run(new WeightedPatchSum(image[channel], members.AsSpan(0, count), weights, meanPatch));
            meanPatch.CopyTo(means.Row(channel));
        }
        return count;
    }

    /// <summary>Fills the upper triangles of the covariance and of the known rows of the system. Returns the ridge.</summary>
    [MethodImpl(Compile.Hot)]
    private unsafe float Covariance(int memberCount, int knownCount)
    {
        Span<int> group = members.AsSpan(0, memberCount);
        Registers.Run(new PatchDeviations(image.Luma, group, weights, side, means.Band(0, 1), brightness.All, samples));
        MatrixProduct.UpperSquare(samples.View.Block(0, 0, memberCount, pixels), covariance.View, accumulate: false);
        float trace = 0;
        for (int i = 0; i < pixels; i++)
            trace += covariance[i, i];
        float ridge = Ridge * trace / pixels + LeastRidge;

        fixed (int* order = places)
        fixed (float* all = covariance.All, rows = system.All)
        {
            for (nint i = 0, stride = covariance.Stride, count = pixels; i < knownCount; i++)
            {
                nint place = order[i],
                    j = i;
                float* row = rows + i * system.Stride,
                    right = all + place * stride;

                // Elimination works in whole registers, and what it left below the diagonal would grow from patch to patch.
                new Span<float>(row + (i & -Registers.Widest), Registers.Widest).Clear();

                // The missing pixels are listed backwards, so those after this one come first.
                for (; j < count && order[j] >= place; j++)
                    row[j] = right[order[j]];
                for (; j < count; j++)
                    row[j] = all[order[j] * stride + place];
                row[i] += ridge;
            }
        }
        return ridge;
    }

    /// <summary>Puts the patch's deviation into the system, and its brightness into the mean.</summary>
    [MethodImpl(Compile.Hot)]
    private void Residual(int channel, int left, int top, int knownCount)
    {
        Span<float> mean = means.Row(channel),
            deviation = own.All;
        for (int y = 0; y < side; y++)
            image[channel].Row(top + y).Slice(left, side).CopyTo(deviation[(y * side)..]);
        Vectors.AddScaled(-1, mean, deviation);
        float level = (float)Vectors.Dot(deviation, brightness.All);
        for (int i = 0; i < knownCount; i++)
            system[i, pixels + channel] = deviation[places[i]] - level;
        foreach (ref float value in mean)
            value += level;
    }
}
