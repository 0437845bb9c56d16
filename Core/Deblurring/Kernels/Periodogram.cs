using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Kernels;

/// <summary>The power spectrum of a block of a photo, and what a blur is expected to do to it.</summary>
internal static class Periodogram
{
    /// <summary>
    /// Under a Hann window, and scaled so that white noise gives sigma^2 at every frequency. Uses the block up.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix Of(Matrix block, Fft fft, Job job)
    {
        float mean = 0,
            energy = 0;
        for (int y = 0; y < block.Rows; y++)
            foreach (float value in block.Row(y))
                mean += value;
        mean /= block.Rows * block.Columns;

        float[] across = Hann(block.Columns),
            down = Hann(block.Rows);
        for (int y = 0; y < block.Rows; y++)
        {
            for (int x = 0; x < block.Columns; x++)
            {
                float taper = across[x] * down[y];
                block[y, x] = (block[y, x] - mean) * taper;
                energy += taper * taper;
            }
        }
        Matrix power = fft.Forward(block, job).Power();
        Vectors.Scale(1 / energy, power.All);
        return power;
    }

    /// <summary>|K|^2, smeared over neighbouring frequencies as the window smears it.</summary>
    [MethodImpl(Compile.Hot)]
    public static Matrix Gain(BlurKernel kernel, Fft fft, Job job)
    {
        const float Own = 2 / 3f,
            Leak = 1 / 6f;
        Matrix exact = kernel.Response(fft, job).Power(),
            across = exact.Blank();
        int width = fft.Width,
            last = exact.Columns - 1;
        for (int u = 0; u < width; u++)
        {
            Vectors.Combine(
                Leak,
                exact.Band((u + 1) % width, 1),
                Leak,
                exact.Band((u + width - 1) % width, 1),
                across.Band(u, 1)
            );
            Vectors.AddScaled(Own, exact.Band(u, 1), across.Band(u, 1));
        }
        for (int u = 0; u < width; u++)
        {
            // The half that is not stored is the mirror image of the half that is.
            int mirror = (width - u) % width;
            for (int v = 0; v <= last; v++)
                exact[u, v] =
                    Own * across[u, v]
                    + Leak
                        * (
                            (v > 0 ? across[u, v - 1] : across[mirror, 1]) + (v < last ? across[u, v + 1] : across[mirror, v - 1])
                        );
        }
        return exact;
    }

    private static float[] Hann(int length)
    {
        float[] window = new float[length];
        for (int i = 0; i < length; i++)
            window[i] = 0.5f - 0.5f * float.CosPi((2 * i + 1f) / length);
        return window;
    }
}
