using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// The two-dimensional Fourier transform of real images of one size. Both passes run down columns, sixteen at a time, with
/// a transposition between them. In the pass over the image, two strips of real columns share one complex transform.
/// </summary>
internal sealed unsafe class Fft(int height, int width, Workspace? workspace = null)
{
    private const int Lanes = StripFft.Lanes,
        Element = StripFft.Element;

    [ThreadStatic]
    private static Matrix? strips;

    private readonly StripFft down = new(height),
        across = new(width);

    private enum Pass
    {
        FromImage,
        Forward,
        Backward,
        ToImage,
    }

    public int Height => height;

    public int Width => width;

    public Spectrum NewSpectrum() => new(new Matrix(Registers.Padded(width), height / 2 + 1, workspace));

    public Matrix NewImage() => new(height, width, workspace);

    public Spectrum Forward(Matrix image, Job job)
    {
        Spectrum spectrum = NewSpectrum();
        Forward(image, spectrum, job);
        return spectrum;
    }

    public void Forward(Matrix image, Spectrum spectrum, Job job)
    {
        Run(Pass.FromImage, image, spectrum, job);
        Run(Pass.Forward, image, spectrum, job);
    }

    /// <summary>Uses the spectrum up.</summary>
    public void Inverse(Spectrum spectrum, Matrix image, Job job)
    {
        Run(Pass.Backward, image, spectrum, job);
        Run(Pass.ToImage, image, spectrum, job);
    }

    /// <summary>A real value for each element of a spectrum, from its frequencies across and down in cycles per pixel.</summary>
    public Matrix Tabulate(Func<float, float, float> value)
    {
        var table = new Matrix(Registers.Padded(width), height / 2 + 1);
        for (int u = 0; u < width; u++)
            for (int v = 0; v < table.Columns; v++)
                table[u, v] = value((2 * u > width ? u - width : u) / (float)width, v / (float)height);
        return table;
    }

    /// <summary>The same for a product of one function of both frequencies.</summary>
    public Matrix Tabulate(Func<float, float> factor)
    {
        Matrix table = new(Registers.Padded(width), height / 2 + 1, workspace),
            column = table.Blank(1, table.Columns);
        for (int v = 0; v < table.Columns; v++)
            column[0, v] = factor(v / (float)height);
        for (int u = 0; u < width; u++)
            Vectors.AddScaled(factor((2 * u > width ? u - width : u) / (float)width), column.All, table.Band(u, 1));
        return table;
    }

    private void Run(Pass pass, Matrix image, Spectrum spectrum, Job job)
    {
        if (
            image.Rows != height
            || image.Columns != width
            || spectrum.Real.Rows != Registers.Padded(width)
            || spectrum.Real.Columns != height / 2 + 1
        )
        {
            throw new InvalidOperationException("The image does not have the size of this transform.");
        }
        int count = pass is Pass.Forward or Pass.Backward
            ? Registers.Padded(height / 2 + 1) / Lanes
            : (width + Element - 1) / Element;
        job.For(count, strip => Registers.Run(new Strip(this, pass, strip, image, spectrum)));
    }

    private readonly struct Strip(Fft fft, Pass pass, int index, Matrix image, Spectrum spectrum) : ISimdLoop
    {
        [MethodImpl(Compile.Hot)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int longest = Math.Max(fft.Height, fft.Width) + Lanes;
            if (strips is null || strips.Columns < longest * Element)
                strips = new Matrix(2, longest * Element);
            fixed (
                float* strip = strips.Row(0),
                    spare = strips.Row(1)
            )
            fixed (
                float* pixels = image.All,
                    real = spectrum.Real.All,
                    imaginary = spectrum.Imaginary.All
            )
            {
                // The inverse transform is the forward one with real and imaginary parts swapped, going in and coming out.
                switch (pass)
                {
                    case Pass.FromImage:
                        FromImage<V>(pixels + index * Element, real, imaginary, strip, spare);
                        break;
                    case Pass.Forward:
                        Across<V>(real + index * Lanes, imaginary + index * Lanes, strip, spare);
                        break;
                    case Pass.Backward:
                        Across<V>(imaginary + index * Lanes, real + index * Lanes, strip, spare);
                        break;
                    default:
                        ToImage<V>(real, imaginary, pixels + index * Element, strip, spare);
                        break;
                }
            }
        }

        /// <summary>Whether the image has columns for the second half of this strip.</summary>
        private bool IsPair => index * Element + Lanes < fft.Width;

        [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
        private void Across<V>(float* real, float* imaginary, float* strip, float* spare)
            where V : unmanaged, ILanes<V>
        {
            nint step = spectrum.Real.Stride,
                rows = fft.Width;
            for (nint row = 0; row < rows; row++)
                for (int lane = 0; lane < Lanes; lane += V.Count)
                    StripFft.Store<V>(
                        new(V.Load(real + row * step + lane), V.Load(imaginary + row * step + lane)),
                        strip + row * Element + lane
                    );
            float* result = fft.across.Transform<V>(strip, spare);
            for (nint row = 0; row < rows; row++)
            {
                for (int lane = 0; lane < Lanes; lane += V.Count)
                {
                    V.Load(result + row * Element + lane).Store(real + row * step + lane);
                    V.Load(result + row * Element + Lanes + lane).Store(imaginary + row * step + lane);
                }
            }
        }

        /// <summary>Z = F(a + i b) gives F(a)[k] = (Z[k] + conj Z[-k]) / 2 and F(b)[k] = (Z[k] - conj Z[-k]) / 2i.</summary>
        [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
        private void FromImage<V>(float* pixels, float* real, float* imaginary, float* strip, float* spare)
            where V : unmanaged, ILanes<V>
        {
            int rows = fft.Height,
                kept = rows / 2 + 1,
                columns = IsPair ? Element : Lanes;
            nint imageStep = image.Stride,
                step = spectrum.Real.Stride;
            for (nint row = 0; row < rows; row++)
                for (int lane = 0; lane < Element; lane += V.Count)
                    (lane < columns ? V.Load(pixels + row * imageStep + lane) : default).Store(strip + row * Element + lane);
            float* result = fft.down.Transform<V>(strip, spare);

            float* reals = result == strip ? spare : strip,
                imaginaries = reals + 4 * Element;
            V half = V.Of(0.5f);
            for (int first = 0; first < kept; first += 4)
            {
                for (int k = first; k < first + 4; k++)
                {
                    for (int lane = 0, at = (k - first) * Element; lane < Lanes; lane += V.Count, at += V.Count)
                    {
                        ComplexLanes<V> z = default,
                            mirror = default;
                        if (k < kept)
                        {
                            z = StripFft.Load<V>(result + k * Element + lane) * half;
                            mirror = StripFft.Load<V>(result + (k == 0 ? 0 : rows - k) * Element + lane) * half;
                        }
                        StripFft.Store<V>(new(z.Real + mirror.Real, z.Imaginary + mirror.Imaginary), reals + at);
                        StripFft.Store<V>(new(z.Imaginary - mirror.Imaginary, mirror.Real - z.Real), imaginaries + at);
                    }
                }
                Transposition.Copy(reals, Element, 4, columns, real + index * Element * step + first, step);
                Transposition.Copy(imaginaries, Element, 4, columns, imaginary + index * Element * step + first, step);
            }
        }

        [MethodImpl(Compile.Hot | MethodImplOptions.NoInlining)]
        private void ToImage<V>(float* real, float* imaginary, float* pixels, float* strip, float* spare)
            where V : unmanaged, ILanes<V>
        {
            int rows = fft.Height,
                kept = rows / 2 + 1,
                columns = IsPair ? Element : Lanes;
            nint imageStep = image.Stride,
                step = spectrum.Real.Stride;
            float* reals = spare,
                imaginaries = spare + 4 * Element;
            new Span<float>(spare, 8 * Element).Clear();
            for (int first = 0; first < kept; first += 4)
            {
                Transposition.Copy(real + index * Element * step + first, step, columns, 4, reals, Element);
                Transposition.Copy(imaginary + index * Element * step + first, step, columns, 4, imaginaries, Element);
                for (int k = first; k < Math.Min(first + 4, kept); k++)
                {
                    for (int lane = 0, at = (k - first) * Element; lane < Lanes; lane += V.Count, at += V.Count)
                    {
                        V aReal = V.Load(reals + at),
                            aImaginary = V.Load(imaginaries + at);
                        V bReal = V.Load(reals + at + Lanes),
                            bImaginary = V.Load(imaginaries + at + Lanes);
                        StripFft.Store<V>(
                            new(bReal - aImaginary, aReal + bImaginary),
                            strip + (k == 0 ? 0 : rows - k) * Element + lane
                        );
                        StripFft.Store<V>(new(bReal + aImaginary, aReal - bImaginary), strip + k * Element + lane);
                    }
                }
            }

            float* result = fft.down.Transform<V>(strip, spare);
            V scale = V.Of(1f / rows / fft.Width);
            for (nint row = 0; row < rows; row++)
                for (int lane = 0; lane < columns; lane += V.Count)
                    (V.Load(result + row * Element + (lane ^ Lanes)) * scale).Store(pixels + row * imageStep + lane);
        }
    }
}
