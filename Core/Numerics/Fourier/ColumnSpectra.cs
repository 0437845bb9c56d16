using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// A real image halfway through its transform: each column is transformed, and each sixteen frequencies lie in a strip, ready
/// for the transform across. Two runs of sixteen real columns, a slab, share one complex transform.
/// </summary>
/// <param name="down">The transform of the image's height.</param>
/// <param name="width">The image's.</param>
/// <param name="workspace">Where the strips live.</param>
internal sealed unsafe class ColumnSpectra(StripFft down, int width, Workspace? workspace)
{
    private const int Lanes = StripFft.Lanes,
        Element = StripFft.Element;

    /// <summary>The floats of one slab in one strip.</summary>
    private const int Block = Element * Element;

    [ThreadStatic]
    private static Matrix? scratch;

    private readonly Matrix strips = new(down.Length / 2 / Lanes + 1, Slabs(width) * Block, workspace);

    public int Strips => strips.Rows;

    [MethodImpl(Compile.Inline)]
    public float* Strip(int index) => (float*)Unsafe.AsPointer(ref strips[index, 0]);

    public void Read(Matrix image, Job job) =>
        ForSlabs(image, job, slab => Registers.Run(new Reading(this, down, image, slab)));

    /// <summary>The inverse, for strips that were transformed across and back.</summary>
    public void Write(Matrix image, Job job) =>
        ForSlabs(image, job, slab => Registers.Run(new Writing(this, down, image, slab)));

    private static int Slabs(int width) => (width + Element - 1) / Element;

    /// <summary>Room for the real and the imaginary parts of a block that is being transposed, and then for a strip.</summary>
    private static float* Scratch(int length)
    {
        if (scratch is null || scratch.Columns < (length + 2 * Lanes) * Element)
            scratch = new Matrix(1, (length + 2 * Lanes) * Element);
        return (float*)Unsafe.AsPointer(ref scratch[0, 0]);
    }

    private void ForSlabs(Matrix image, Job job, Action<int> body)
    {
        if (image.Rows != down.Length || image.Columns != width)
            throw new InvalidOperationException("The image does not have the size of this transform.");
        job.For(Slabs(width), body);
    }

    /// <summary>Z = F(a + i b) gives F(a)[k] = (Z[k] + conj Z[-k]) / 2 and F(b)[k] = (Z[k] - conj Z[-k]) / 2i.</summary>
    private readonly struct Reading(ColumnSpectra spectra, StripFft down, Matrix image, int slab) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int rows = down.Length;
            nint step = image.Stride;
            float* reals = Scratch(rows),
                imaginaries = reals + Lanes * Element,
                strip = imaginaries + Lanes * Element,
                pixels = (float*)Unsafe.AsPointer(ref image[0, slab * Element]);
            bool isPair = slab * Element + Lanes < image.Columns;
            for (float* from = pixels, to = strip; to < strip + rows * Element; from += step, to += Element)
                for (int lane = 0; lane < Lanes; lane += V.Count)
                    StripFft.Store<V>(new(V.Load(from + lane), isPair ? V.Load(from + Lanes + lane) : default), to + lane);
            down.Forward(strip);

            (V half, int[] places) = (V.Of(0.5f), down.Places);
            for (int first = 0; first <= rows / 2; first += Lanes)
            {
                float* block = spectra.Strip(first / Lanes) + slab * Block;
                for (int k = first, at = 0; k < first + Lanes; k++, at += Element)
                {
                    // The next strip's block and the next slab's rows lie far apart, where the processor would not look ahead.
                    Registers.PrefetchBlock(block + spectra.strips.Stride + 2 * at, Element, 2, Element);
                    Registers.PrefetchBlock(pixels + Element + 2 * k * step, step, 2, Element);
                    (V weight, int own) = 2 * k <= rows ? (half, k) : (default, 0);
                    float* ahead = strip + places[own],
                        behind = strip + places[own == 0 ? 0 : rows - own];
                    for (int lane = 0; lane < Lanes; lane += V.Count)
                    {
                        ComplexLanes<V> z = StripFft.Load<V>(ahead + lane) * weight,
                            mirror = StripFft.Load<V>(behind + lane) * weight;
                        StripFft.Store<V>(new(z.Real + mirror.Real, z.Imaginary + mirror.Imaginary), reals + at + lane);
                        StripFft.Store<V>(new(z.Imaginary - mirror.Imaginary, mirror.Real - z.Real), imaginaries + at + lane);
                    }
                }
                Transposition.Copy(reals, Element, Lanes, Element, block, Element);
                Transposition.Copy(imaginaries, Element, Lanes, Element, block + Lanes, Element);
            }
        }
    }

    /// <summary>Z[k] = F(a)[k] + i F(b)[k], and Z[-k] = conj F(a)[k] + i conj F(b)[k].</summary>
    private readonly struct Writing(ColumnSpectra spectra, StripFft down, Matrix image, int slab) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            (int rows, int[] places) = (down.Length, down.Places);
            nint step = image.Stride;
            float* reals = Scratch(rows),
                imaginaries = reals + Lanes * Element,
                strip = imaginaries + Lanes * Element,
                pixels = (float*)Unsafe.AsPointer(ref image[0, slab * Element]);
            for (int first = 0; first <= rows / 2; first += Lanes)
            {
                float* block = spectra.Strip(first / Lanes) + slab * Block;
                Transposition.Copy(block, Element, Element, Lanes, reals, Element);
                Transposition.Copy(block + Lanes, Element, Element, Lanes, imaginaries, Element);
                for (int k = first, at = 0; k < first + Lanes && 2 * k <= rows; k++, at += Element)
                {
                    Registers.PrefetchBlock(block + spectra.strips.Stride + 2 * at, Element, 2, Element);
                    Registers.PrefetchBlock(pixels + 2 * k * step, step, 2, Element);
                    float* ahead = strip + places[k],
                        behind = strip + places[k == 0 ? 0 : rows - k];
                    for (int lane = 0; lane < Lanes; lane += V.Count)
                    {
                        ComplexLanes<V> a = new(V.Load(reals + at + lane), V.Load(imaginaries + at + lane)),
                            b = new(V.Load(reals + at + Lanes + lane), V.Load(imaginaries + at + Lanes + lane));
                        StripFft.Store<V>(new(a.Real + b.Imaginary, b.Real - a.Imaginary), behind + lane);
                        StripFft.Store(a.PlusI(b), ahead + lane);
                    }
                }
            }

            down.Backward(strip);
            V scale = V.Of(1f / rows / image.Columns);
            int columns = slab * Element + Lanes < image.Columns ? Element : Lanes;
            for (float* from = strip, to = pixels; from < strip + rows * Element; from += Element, to += step)
                for (int lane = 0; lane < columns; lane += V.Count)
                    (V.Load(from + lane) * scale).Store(to + lane);
        }
    }
}
