using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;

namespace PatchRestore.Networks;

/// <summary>The greatest of each 2x2 pixels.</summary>
internal sealed unsafe class Pooling(LayerWeights weights) : Layer(weights)
{
    public override Region Reads(Region tiles) => tiles.Enlarged(2);

    [MethodImpl(Compile.Hot)]
    public override void Apply(in FeatureMap source, in FeatureMap addend, in FeatureMap output, Region tiles, Matrix scratch)
    {
        for (int y = tiles.Y, pitch = source.Pitch, below = source.Stride; y < tiles.Bottom; y++)
        {
            float* from = source.At(2 * tiles.X, 2 * y),
                to = output.At(tiles.X, y);
            for (int x = 0; x < tiles.Width; x++, from += pitch)
            {
                for (float* end = to + pitch; to < end; from += Vector<float>.Count, to += Vector<float>.Count)
                {
                    Vector<float> left = Vector.MaxNative(Vector.Load(from), Vector.Load(from + below)),
                        right = Vector.MaxNative(Vector.Load(from + pitch), Vector.Load(from + pitch + below));
                    Vector.MaxNative(left, right).Store(to);
                }
            }
        }
    }
}
