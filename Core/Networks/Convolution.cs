using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Networks;

/// <summary>
/// A 3x3 convolution by Winograd's F(4x4, 3x3) (Lavin and Gray 2016): Y = A'[(G g G') . (B' d B)] A takes 36 products for 16
/// pixels, in place of 144. Summed over the inputs, each of the 36 is a matrix product for a batch of tiles.
/// </summary>
/// <param name="weights">g.</param>
/// <param name="phase">
/// Where its tiles start. Tiles read one pixel beyond themselves, so those of the layer before best lie half a tile off.
/// </param>
internal sealed unsafe class Convolution(LayerWeights weights, int phase) : Layer(weights)
{
    private const int Side = 4,
        Span = Side + 2,
        Terms = Span * Span,
        Batch = 12;

    private readonly Matrix[] transformed = Transform(ByTap(weights));

    public override int TileSide => Side;

    public override int ScratchLength => Terms * (TermLength(Inputs) + TermLength(Outputs) + Registers.Widest);

    public override Region Tiles(Region pixels) => pixels.Moved(phase, phase).Aligned(Side).Moved(-phase, -phase);

    public override Region Reads(Region tiles) => tiles.Grow(1);

    [MethodImpl(Compile.Hot)]
    public override void Apply(in FeatureMap source, in FeatureMap addend, in FeatureMap output, Region tiles, Matrix scratch)
    {
        float* between = (float*)Unsafe.AsPointer(ref scratch[0, 0]),
            terms = between + Terms * Registers.Widest,
            products = terms + Terms * TermLength(Inputs);
        for (int x = tiles.X; x < tiles.Right; x += Side * Batch)
        {
            int count = Math.Min(Batch, (tiles.Right - x) / Side);
            Registers.Run(new InputTransform(source.At(x - 1, tiles.Y - 1), source.Stride, Inputs, count, between, terms));
            for (int term = 0; term < Terms; term++)
            {
                // The transforms would wait for memory, which is idle during the products.
                PrefetchShare(source, x + Side * count, tiles.Y + 1, term);
                PrefetchShare(output, x, tiles.Y, term);
                if (Addend is not null)
                    PrefetchShare(addend, x, tiles.Y, term);
                MatrixProduct.Set(Term(terms, term, count, Inputs), transformed[term].View, Term(products, term, count, Outputs));
            }
            float* addends = Addend is null ? null : addend.At(x, tiles.Y);
            Registers.Run(
                new OutputTransform(this, products, count, between, addends, addend.Stride, output.At(x, tiles.Y), output.Stride)
            );
        }
    }

    /// <summary>Asks for one term's share of the pixels of a batch of tiles.</summary>
    [MethodImpl(Compile.Inline)]
    private static void PrefetchShare(in FeatureMap map, int x, int y, int term)
    {
        int length = (Side * Batch * map.Pitch + Terms - 1) / Terms;
        Registers.PrefetchBlock(map.At(x, y) + term * length, map.Stride, Side, length);
    }

    /// <summary>The extra cache line keeps the terms of a tile in different cache sets.</summary>
    [MethodImpl(Compile.Inline)]
    private static int TermLength(int channels) => Batch * Registers.Padded(channels) + Registers.Widest;

    [MethodImpl(Compile.Inline)]
    private static MatrixView Term(float* terms, int term, int tiles, int channels) =>
        new(ref terms[term * TermLength(channels)], tiles, channels, Registers.Padded(channels), 1);

    /// <summary>G g G'. Row k of G evaluates a polynomial at 0, 1, -1, 2, -2 or infinity, over that row's divisor.</summary>
    private static Matrix[] Transform(Matrix[] taps)
    {
        ReadOnlySpan<float> powers = [1, 0, 0, 1, 1, 1, 1, -1, 1, 1, 2, 4, 1, -2, 4, 0, 0, 1],
            divisors = [4, -6, -6, 24, 24, 1];
        var terms = new Matrix[Terms];
        for (int term = 0; term < Terms; term++)
        {
            (int down, int across) = Math.DivRem(term, Span);
            terms[term] = taps[0].Blank();
            for (int tap = 0; tap < taps.Length; tap++)
            {
                float factor = powers[3 * down + tap / 3] * powers[3 * across + tap % 3] / (divisors[down] * divisors[across]);
                Vectors.AddScaled(factor, taps[tap].All, terms[term].All);
            }
        }
        return terms;
    }

    /// <summary>B' d B, for the 6x6 pixels d round each tile.</summary>
    private readonly struct InputTransform(float* corner, nint stride, int channels, int tiles, float* between, float* terms)
        : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            nint pitch = Registers.Padded(channels),
                term = TermLength(channels),
                below = stride;
            float* halfway = between;
            for (int tile = 0, count = channels; tile < tiles; tile++)
            {
                float* from = corner + Side * tile * pitch,
                    to = terms + tile * pitch;
                for (int channel = 0; channel < count; channel += V.Count, from += V.Count, to += V.Count)
                {
                    for (nint row = 0; row < Span; row++)
                        Along<V>(from + row * below, pitch, halfway + row * Span * V.Count, V.Count);
                    for (nint column = 0; column < Span; column++)
                        Along<V>(halfway + column * V.Count, Span * V.Count, to + column * term, Span * term);
                }
            }
        }

        [MethodImpl(Compile.Inline)]
        private static void Along<V>(float* from, nint step, float* to, nint toStep)
            where V : unmanaged, ILanes<V>
        {
            V d1 = V.Load(from + step),
                d2 = V.Load(from + 2 * step),
                d3 = V.Load(from + 3 * step),
                d4 = V.Load(from + 4 * step);
            V evenNear = V.MultiplyAdd(V.Of(-4), d2, d4),
                oddNear = V.MultiplyAdd(V.Of(-4), d1, d3),
                evenFar = d4 - d2,
                oddFar = d3 - d1;
            V.MultiplyAdd(V.Of(-4), d2 - V.Load(from), evenFar).Store(to);
            (evenNear + oddNear).Store(to + toStep);
            (evenNear - oddNear).Store(to + 2 * toStep);
            V.MultiplyAdd(V.Of(2), oddFar, evenFar).Store(to + 3 * toStep);
            V.MultiplyAdd(V.Of(-2), oddFar, evenFar).Store(to + 4 * toStep);
            V.MultiplyAdd(V.Of(-4), oddFar, V.Load(from + 5 * step) - d3).Store(to + 5 * toStep);
        }
    }

    /// <summary>A' m A for the products m, with the bias, the addend and the floor.</summary>
    private readonly struct OutputTransform(
        Convolution layer,
        float* products,
        int tiles,
        float* between,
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
                term = TermLength(channels),
                line = Span * V.Count;
            float* biases = layer.Biases,
                halfway = between;
            V floor = V.Of(layer.Floor);
            for (int tile = 0; tile < tiles; tile++)
            {
                for (int channel = 0; channel < channels; channel += V.Count)
                {
                    float* from = products + tile * pitch + channel;
                    for (float* to = halfway; to < halfway + line; to += V.Count, from += term)
                    {
                        Along(from, Span * term, default, out V y0, out V y1, out V y2, out V y3);
                        y0.Store(to);
                        y1.Store(to + line);
                        y2.Store(to + 2 * line);
                        y3.Store(to + 3 * line);
                    }
                    for (nint row = 0, at = Side * tile * pitch + channel; row < Side; row++)
                    {
                        Along(halfway + row * line, V.Count, V.Load(biases + channel), out V y0, out V y1, out V y2, out V y3);
                        if (addends is not null)
                        {
                            float* added = addends + row * addendStride + at;
                            y0 += V.Load(added);
                            y1 += V.Load(added + pitch);
                            y2 += V.Load(added + 2 * pitch);
                            y3 += V.Load(added + 3 * pitch);
                        }
                        float* to = corner + row * stride + at;
                        V.Max(floor, y0).Store(to);
                        V.Max(floor, y1).Store(to + pitch);
                        V.Max(floor, y2).Store(to + 2 * pitch);
                        V.Max(floor, y3).Store(to + 3 * pitch);
                    }
                }
            }
        }

        /// <summary>The term at 1 counts alike for all four, so it carries the bias.</summary>
        [MethodImpl(Compile.Inline)]
        private static void Along<V>(float* from, nint step, V bias, out V y0, out V y1, out V y2, out V y3)
            where V : unmanaged, ILanes<V>
        {
            V m1 = V.Load(from + step) + bias,
                m2 = V.Load(from + 2 * step),
                m3 = V.Load(from + 3 * step),
                m4 = V.Load(from + 4 * step);
            V evenNear = m1 + m2,
                oddNear = m1 - m2,
                evenFar = m3 + m4,
                oddFar = m3 - m4;
            y0 = V.Load(from) + evenNear + evenFar;
            y1 = V.MultiplyAdd(V.Of(2), oddFar, oddNear);
            y2 = V.MultiplyAdd(V.Of(4), evenFar, evenNear);
            y3 = V.MultiplyAdd(V.Of(8), oddFar, oddNear) + V.Load(from + 5 * step);
        }
    }
}
