using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Numerics.Fourier;

/// <summary>
/// The half of a real image's Fourier transform that determines the rest. Element [u, v] is u cycles across the width and
/// v cycles down the height, for v up to half the height.
/// </summary>
internal sealed class Spectrum(Matrix real)
{
    public Matrix Real { get; } = real;

    public Matrix Imaginary { get; } = real.Blank();

    public void Clear()
    {
        Real.All.Clear();
        Imaginary.All.Clear();
    }

    /// <summary>The squared magnitudes.</summary>
    /// <param name="reused">Where to put them, if not in a new matrix.</param>
    public Matrix Power(Matrix? reused = null)
    {
        Matrix power = reused ?? Real.Blank();
        Vectors.Multiply(Real.All, Real.All, power.All);
        Vectors.AddSquares(Imaginary.All, power.All);
        return power;
    }

    /// <summary>this = a b, or conj(a) b. Either may be this.</summary>
    [MethodImpl(Compile.Hot)]
    public void SetProduct(Spectrum a, Spectrum b, bool conjugate = false)
    {
        Span<Vector<float>> real = Vectors.Of(Real.All),
            imaginary = Vectors.Of(Imaginary.All);
        Span<Vector<float>> aReal = Vectors.Of(a.Real.All),
            aImaginary = Vectors.Of(a.Imaginary.All);
        Span<Vector<float>> bReal = Vectors.Of(b.Real.All),
            bImaginary = Vectors.Of(b.Imaginary.All);
        float sign = conjugate ? -1 : 1;
        for (int i = 0; i < real.Length; i++)
        {
            Vector<float> re = aReal[i],
                im = aImaginary[i] * sign;
            (real[i], imaginary[i]) = (re * bReal[i] - im * bImaginary[i], re * bImaginary[i] + im * bReal[i]);
        }
    }

    /// <summary>this += factor x other</summary>
    public void AddScaled(float factor, Spectrum other)
    {
        Vectors.AddScaled(factor, other.Real.All, Real.All);
        Vectors.AddScaled(factor, other.Imaginary.All, Imaginary.All);
    }

    /// <summary>Multiplies each frequency by a real gain.</summary>
    public void Filter(Matrix gains)
    {
        Vectors.Multiply(Real.All, gains.All, Real.All);
        Vectors.Multiply(Imaginary.All, gains.All, Imaginary.All);
    }
}
