using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Networks;

/// <summary>A transposed 2x2 convolution with a stride of 2: each pixel becomes four.</summary>
internal sealed class Doubling(LayerWeights weights) : Layer(weights)
{
    private readonly Matrix[] taps = ByTap(weights);

    public override Region Reads(Region tiles) => tiles.Reduced(2);

    [MethodImpl(Compile.Hot)]
    public override void Apply(in FeatureMap source, in FeatureMap addend, in FeatureMap output, Region tiles, Matrix scratch)
    {
        Region coarse = Reads(tiles);
        for (int tap = 0; tap < taps.Length; tap++)
        {
            MatrixProduct.Set(
                source.Pixels(coarse.X, coarse.Y, coarse.Width, step: 1),
                taps[tap].View,
                output.Pixels(tiles.X + tap % 2, tiles.Y + tap / 2, coarse.Width, step: 2)
            );
        }
        Activate(addend, output, tiles);
    }
}
