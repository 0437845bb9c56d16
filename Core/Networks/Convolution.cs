using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Networks;

/// <summary>
/// A 3x3 convolution by Winograd's F(2x2, 3x3) (Lavin and Gray 2016): Y = A'[(G g G') . (B' d B)] A takes 16 products for four
/// pixels, in place of 36. Summed over the inputs, each of the 16 is a matrix product for a batch of tiles.
/// </summary>
/// <param name="weights">g.</param>
/// <param name="phase">
/// 0 or 1: where its tiles start. Tiles read one pixel beyond themselves, so whole tiles of the other phase supply just that.
/// </param>
internal sealed unsafe class Convolution(LayerWeights weights, int phase) : Layer(weights)
{
    private const int Terms = 16,
        Batch = 24;

    private readonly Matrix[] transformed = Transform(ByTap(weights));

    public override int ScratchLength => Terms * (TermLength(Inputs) + TermLength(Outputs));

    public override Region Tiles(Region pixels) => pixels.Moved(phase, phase).Aligned(2).Moved(-phase, -phase);

    public override Region Reads(Region tiles) => tiles.Grow(1);

    [MethodImpl(Compile.Hot)]
    public override void Apply(in FeatureMap source, in FeatureMap addend, in FeatureMap output, Region tiles, Matrix scratch)
    {
        float* terms = (float*)Unsafe.AsPointer(ref scratch[0, 0]),
            products = terms + Terms * TermLength(Inputs);
        for (int x = tiles.X; x < tiles.Right; x += 2 * Batch)
        {
            int count = Math.Min(Batch, (tiles.Right - x) / 2);
            Registers.Run(new InputTransform(source.At(x - 1, tiles.Y - 1), source.Stride, Inputs, count, terms));
            for (int term = 0; term < Terms; term++)
                MatrixProduct.Set(Term(terms, term, count, Inputs), transformed[term].View, Term(products, term, count, Outputs));
            float* addends = Addend is null ? null : addend.At(x, tiles.Y);
            Registers.Run(
                new OutputTransform(this, products, count, addends, addend.Stride, output.At(x, tiles.Y), output.Stride)
            );
        }
    }

    /// <summary>The extra cache line keeps the 16 terms of a tile in different cache sets.</summary>
    [MethodImpl(Compile.Inline)]
    private static int TermLength(int channels) => Batch * Registers.Padded(channels) + Registers.Widest;

    [MethodImpl(Compile.Inline)]
    private static MatrixView Term(float* terms, int term, int tiles, int channels) =>
        new(ref terms[term * TermLength(channels)], tiles, channels, Registers.Padded(channels), 1);

    /// <summary>G g G'.</summary>
    private static Matrix[] Transform(Matrix[] taps)
    {
        ReadOnlySpan<float> g = [1, 0, 0, 0.5f, 0.5f, 0.5f, 0.5f, -0.5f, 0.5f, 0, 0, 1];
        var terms = new Matrix[Terms];
        for (int term = 0; term < Terms; term++)
        {
            terms[term] = taps[0].Blank();
            for (int tap = 0; tap < taps.Length; tap++)
                Vectors.AddScaled(g[term / 4 * 3 + tap / 3] * g[term % 4 * 3 + tap % 3], taps[tap].All, terms[term].All);
        }
        return terms;
    }

    /// <summary>B' d B, for the 4x4 pixels d round each tile.</summary>
    private readonly struct InputTransform(float* corner, nint stride, int channels, int tiles, float* terms) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            nint pitch = Registers.Padded(channels),
                term = TermLength(channels),
                below = stride;
            for (int tile = 0, count = channels; tile < tiles; tile++)
            {
                float* from = corner + 2 * tile * pitch,
                    to = terms + tile * pitch;
                for (int channel = 0; channel < count; channel += V.Count, from += V.Count, to += V.Count)
                {
                    Across(from + below, pitch, out V second0, out V second1, out V second2, out V second3);
                    Across(from + 2 * below, pitch, out V third0, out V third1, out V third2, out V third3);
                    Across(from, pitch, out V outer0, out V outer1, out V outer2, out V outer3);
                    Store(to, term, outer0 - third0, outer1 - third1, outer2 - third2, outer3 - third3);
                    Store(to + 4 * term, term, second0 + third0, second1 + third1, second2 + third2, second3 + third3);
                    Store(to + 8 * term, term, third0 - second0, third1 - second1, third2 - second2, third3 - second3);
                    Across(from + 3 * below, pitch, out outer0, out outer1, out outer2, out outer3);
                    Store(to + 12 * term, term, second0 - outer0, second1 - outer1, second2 - outer2, second3 - outer3);
                }
            }
        }

        [MethodImpl(Compile.Inline)]
        private static void Across<V>(float* row, nint pitch, out V first, out V second, out V third, out V fourth)
            where V : unmanaged, ILanes<V>
        {
            V left = V.Load(row + pitch),
                right = V.Load(row + 2 * pitch);
            first = V.Load(row) - right;
            second = left + right;
            third = right - left;
            fourth = left - V.Load(row + 3 * pitch);
        }

        [MethodImpl(Compile.Inline)]
        private static void Store<V>(float* to, nint step, V first, V second, V third, V fourth)
            where V : unmanaged, ILanes<V>
        {
            first.Store(to);
            second.Store(to + step);
            third.Store(to + 2 * step);
            fourth.Store(to + 3 * step);
        }
    }

    /// <summary>A' m A for the products m, with the bias, the addend and the floor.</summary>
    private readonly struct OutputTransform(
        Convolution layer,
        float* products,
        int tiles,
        float* addends,
        nint addendStride,
        float* corner,
        nint stride
    ) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int channels = layer.Outputs;
            nint pitch = Registers.Padded(channels),
                term = TermLength(channels);
            float* biases = layer.Biases;
            V floor = V.Of(layer.Floor);
            for (int tile = 0; tile < tiles; tile++)
            {
                for (int channel = 0; channel < channels; channel += V.Count)
                {
                    float* from = products + tile * pitch + channel;
                    nint at = 2 * tile * pitch + channel;
                    Across(from, term, out V topLeft, out V topRight);
                    Across(from + 4 * term, term, out V secondLeft, out V secondRight);
                    Across(from + 8 * term, term, out V thirdLeft, out V thirdRight);
                    Across(from + 12 * term, term, out V bottomLeft, out V bottomRight);
                    secondLeft += V.Load(biases + channel);
                    secondRight += V.Load(biases + channel);
                    topLeft += secondLeft + thirdLeft;
                    topRight += secondRight + thirdRight;
                    bottomLeft = secondLeft - thirdLeft - bottomLeft;
                    bottomRight = secondRight - thirdRight - bottomRight;
                    if (addends is not null)
                    {
                        topLeft += V.Load(addends + at);
                        topRight += V.Load(addends + at + pitch);
                        bottomLeft += V.Load(addends + at + addendStride);
                        bottomRight += V.Load(addends + at + addendStride + pitch);
                    }
                    V.Max(floor, topLeft).Store(corner + at);
                    V.Max(floor, topRight).Store(corner + at + pitch);
                    V.Max(floor, bottomLeft).Store(corner + at + stride);
                    V.Max(floor, bottomRight).Store(corner + at + stride + pitch);
                }
            }
        }

        [MethodImpl(Compile.Inline)]
        private static void Across<V>(float* row, nint step, out V left, out V right)
            where V : unmanaged, ILanes<V>
        {
            V second = V.Load(row + step),
                third = V.Load(row + 2 * step);
            left = V.Load(row) + second + third;
            right = second - third - V.Load(row + 3 * step);
        }
    }
}
