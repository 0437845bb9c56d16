using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Networks;

/// <summary>A layer that is ready to run: max(floor, bias + addend + a linear map of its source), a row of tiles at a time.</summary>
internal abstract class Layer(LayerWeights weights)
{
    private readonly Matrix biases = Matrix.From(weights.Biases, 1, weights.Outputs);

    public int Source { get; } = weights.Source;

    public int? Addend { get; } = weights.Addend;

    public int Level { get; } = weights.Level;

    public int Inputs { get; } = weights.Inputs;

    public int Outputs { get; } = weights.Outputs;

    /// <summary>Of the squares of pixels that it computes at once.</summary>
    public virtual int TileSide => 2;

    /// <summary>The floats that each thread needs for itself.</summary>
    public virtual int ScratchLength => 0;

    protected float Floor { get; } = weights.Rectifies ? 0 : float.NegativeInfinity;

    protected unsafe float* Biases => (float*)Unsafe.AsPointer(ref biases[0, 0]);

    /// <summary>The whole tiles that must be computed to get some pixels.</summary>
    public virtual Region Tiles(Region pixels) => pixels.Aligned(TileSide);

    /// <summary>The part of the source that some tiles depend on.</summary>
    public abstract Region Reads(Region tiles);

    /// <summary>Computes one row of tiles. Without an addend, that argument is not read.</summary>
    public abstract void Apply(in FeatureMap source, in FeatureMap addend, in FeatureMap output, Region tiles, Matrix scratch);

    /// <summary>For each tap, a matrix with a row per input and a column per output.</summary>
    [MethodImpl(Compile.Hot)]
    protected static Matrix[] ByTap(LayerWeights weights)
    {
        var taps = new Matrix[weights.Side * weights.Side];
        for (int tap = 0; tap < taps.Length; tap++)
            taps[tap] = new Matrix(weights.Inputs, weights.Outputs);
        for (int output = 0, at = 0; output < weights.Outputs; output++)
            for (int input = 0; input < taps[0].Rows; input++)
                foreach (Matrix tap in taps)
                    tap[input, output] = weights.Weights[at++];
        return taps;
    }

    /// <summary>Adds the bias and the addend to the linear part, and applies the floor.</summary>
    protected unsafe void Activate(in FeatureMap addend, in FeatureMap output, Region tiles)
    {
        for (int y = tiles.Y; y < tiles.Bottom; y++)
            Registers.Run(
                new Activation(this, Addend is null ? null : addend.At(tiles.X, y), output.At(tiles.X, y), tiles.Width)
            );
    }

    private readonly unsafe struct Activation(Layer layer, float* addends, float* values, int pixels) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            V floor = V.Of(layer.Floor);
            float* biases = layer.Biases;
            for (
                int outputs = layer.Outputs, pitch = Registers.Padded(outputs), first = 0; first < pixels * pitch; first += pitch
            )
            {
                for (int channel = 0; channel < outputs; channel += V.Count)
                {
                    V sum = V.Load(values + first + channel) + V.Load(biases + channel);
                    V.Max(floor, addends is null ? sum : sum + V.Load(addends + first + channel)).Store(values + first + channel);
                }
            }
        }
    }
}
