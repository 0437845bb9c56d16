using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>The two-dimensional Fourier transform of real images of one size, for one image at a time.</summary>
internal sealed unsafe class Fft
{
    private const int Lanes = StripFft.Lanes;

    private readonly StripFft down;
    private readonly Workspace? workspace;
    private readonly ColumnSpectra columns;

    public Fft(int height, int width, Workspace? workspace = null)
    {
        (down, Across, this.workspace) = (new(height), new(width), workspace);
        columns = NewColumns();
    }

    public StripFft Across { get; }

    public int Height => down.Length;

    public int Width => Across.Length;

    public Spectrum NewSpectrum() => new(new Matrix(Width, Height / 2 + 1, workspace));

    public Matrix NewImage() => new(Height, Width, workspace);

    public ColumnSpectra NewColumns() => new(down, Width, workspace);

    public Spectrum Forward(Matrix image, Job job)
    {
        Spectrum spectrum = NewSpectrum();
        Forward(image, spectrum, job);
        return spectrum;
    }

    public void Forward(Matrix image, Spectrum spectrum, Job job)
    {
        columns.Read(image, job);
        job.For(columns.Strips, strip =>
        {
            Across.Forward(columns.Strip(strip));
            Scatter(columns, strip, spectrum);
        });
    }

    public void Inverse(Spectrum spectrum, Matrix image, Job job)
    {
        job.For(columns.Strips, strip =>
        {
            Gather(spectrum, strip, columns);
            Across.Backward(columns.Strip(strip));
        });
        columns.Write(image, job);
    }

    /// <summary>Lays out a strip of a spectrum as the transform across leaves it.</summary>
    [MethodImpl(Compile.Hot)]
    public void Gather(Spectrum spectrum, int strip, ColumnSpectra destination)
    {
        Check(spectrum);
        for (int u = 0; u < Width; u++)
        {
            float* element = destination.Strip(strip) + Across.Places[u];
            Line(spectrum.Real, u, strip).CopyTo(new(element, Lanes));
            Line(spectrum.Imaginary, u, strip).CopyTo(new(element + Lanes, Lanes));
        }
    }

    /// <summary>A real value for each element of a spectrum, from its frequencies across and down in cycles per pixel.</summary>
    public Matrix Tabulate(Func<float, float, float> value)
    {
        var table = new Matrix(Width, Height / 2 + 1);
        for (int u = 0; u < Width; u++)
            for (int v = 0; v < table.Columns; v++)
                table[u, v] = value((2 * u > Width ? u - Width : u) / (float)Width, v / (float)Height);
        return table;
    }

    /// <summary>The same for a product of one function of both frequencies.</summary>
    public Matrix Tabulate(Func<float, float> factor)
    {
        Matrix table = new(Width, Height / 2 + 1, workspace),
            column = table.Blank(1, table.Columns);
        for (int v = 0; v < table.Columns; v++)
            column[0, v] = factor(v / (float)Height);
        for (int u = 0; u < Width; u++)
            Vectors.AddScaled(factor((2 * u > Width ? u - Width : u) / (float)Width), column.All, table.Band(u, 1));
        return table;
    }

    [MethodImpl(Compile.Inline)]
    private static Span<float> Line(Matrix part, int u, int strip) => MemoryMarshal.CreateSpan(ref part[u, strip * Lanes], Lanes);

    [MethodImpl(Compile.Hot)]
    private void Scatter(ColumnSpectra source, int strip, Spectrum spectrum)
    {
        Check(spectrum);
        for (int u = 0; u < Width; u++)
        {
            float* element = source.Strip(strip) + Across.Places[u];
            new Span<float>(element, Lanes).CopyTo(Line(spectrum.Real, u, strip));
            new Span<float>(element + Lanes, Lanes).CopyTo(Line(spectrum.Imaginary, u, strip));
        }
    }

    private void Check(Spectrum spectrum)
    {
        if (spectrum.Real.Rows != Width || spectrum.Real.Columns != Height / 2 + 1)
            throw new InvalidOperationException("The spectrum does not have the size of this transform.");
    }
}
