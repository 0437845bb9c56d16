using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Networks;

/// <summary>A 2x2 convolution with a stride of 2.</summary>
internal sealed class Halving(LayerWeights weights) : Layer(weights)
{
    /// <summary>So few pixels stay in the fastest cache while the four taps add to them.</summary>
    private const int Batch = 32;

    private readonly Matrix[] taps = ByTap(weights);

    public override Region Reads(Region tiles) => tiles.Enlarged(2);

    [MethodImpl(Compile.Hot)]
    public override void Apply(in FeatureMap source, in FeatureMap addend, in FeatureMap output, Region tiles, Matrix scratch)
    {
        for (int y = tiles.Y; y < tiles.Bottom; y++)
        {
            for (int x = tiles.X; x < tiles.Right; x += Batch)
            {
                int count = Math.Min(Batch, tiles.Right - x);
                MatrixView sums = output.Pixels(x, y, count, step: 1);
                MatrixProduct.Set(source.Pixels(2 * x, 2 * y, count, step: 2), taps[0].View, sums);
                for (int tap = 1; tap < taps.Length; tap++)
                    MatrixProduct.Add(source.Pixels(2 * x + tap % 2, 2 * y + tap / 2, count, step: 2), taps[tap].View, sums);
            }
        }
        Activate(addend, output, tiles);
    }
}
