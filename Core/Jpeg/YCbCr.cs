using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Jpeg;

/// <summary>
/// JFIF's luma and chroma, with the chroma of grey at 0. Grey has a luma only, and the black of CMYK is left out.
/// </summary>
internal static class YCbCr
{
    private static readonly float[][] FromRgbRows =
        [
            [0.299f, 0.587f, 0.114f],
            [-0.168736f, -0.331264f, 0.5f],
            [0.5f, -0.418688f, -0.081312f],
        ],
        ToRgbRows =
        [
            [1, 0, 1.402f],
            [1, -0.344136f, -0.714136f],
            [1, 1.772f, 0],
        ];

    public static Matrix[] FromRgb(Matrix[] channels) => Mixed(FromRgbRows, channels);

    public static Matrix[] ToRgb(Matrix[] channels) => Mixed(ToRgbRows, channels);

    private static Matrix[] Mixed(float[][] rows, Matrix[] channels) =>
        channels.Length == 1
            ? [channels[0].Clone()]
            : Array.ConvertAll(rows, weights =>
            {
                Matrix mixed = channels[0].Blank();
                Vectors.Combine(weights[0], channels[0].All, weights[1], channels[1].All, mixed.All);
                Vectors.AddScaled(weights[2], channels[2].All, mixed.All);
                return mixed;
            });
}
