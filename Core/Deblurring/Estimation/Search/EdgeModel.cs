using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;

namespace PatchRestore.Deblurring.Estimation.Search;

/// <summary>
/// A blurred picture on a periodic canvas. Under a kernel it is explained by sharp steps, which in turn call for a kernel.
/// </summary>
internal sealed class EdgeModel
{
    private const int SpareReach = 5; // How much of the room to grow a kernel usually leaves unused.

    private readonly Fft fft;
    private readonly Matrix blurred,
        inside,
        trusted,
        laplacian,
        sharp,
        work,
        power;
    private readonly Matrix? floor;
    private readonly Matrix[] blurredSteps,
        steps,
        misfits;
    private readonly Spectrum blurredSpectrum,
        response,
        spectrum,
        other,
        auto,
        cross;

    /// <param name="picture">The blurred picture.</param>
    /// <param name="preprocessing">How to read it.</param>
    /// <param name="reach">That of the widest kernel to come.</param>
    /// <param name="workspace">Where the model lives.</param>
    /// <param name="job">Where to run.</param>
    public EdgeModel(GreyPicture picture, Preprocessing preprocessing, int reach, Workspace? workspace, Job job)
    {
        Matrix grey = (preprocessing.IsLight ? picture.Light : picture.Stored).CloneIn(workspace);
        int likelyReach = reach - SpareReach;
        if (preprocessing.IsEvened)
            grey = LocalContrast.Evened(grey, preprocessing.ShunsClipped ? picture.Clipped : null, likelyReach, job);
        LocalContrast.Normalise(grey);
        blurred = PeriodicGradient.Bridged(grey, 2 * reach);
        floor = preprocessing.HasFloor ? LocalContrast.Floor(blurred, Math.Max(3, reach)) : null;

        (int rows, int columns) = (blurred.Rows, blurred.Columns);
        fft = new Fft(rows, columns, workspace);
        (sharp, work) = (fft.NewImage(), fft.NewImage());
        (blurredSteps, steps, misfits) = (NewPair(), NewPair(), NewPair());
        (response, spectrum, other) = (fft.NewSpectrum(), fft.NewSpectrum(), fft.NewSpectrum());
        (auto, cross, blurredSpectrum) = (fft.NewSpectrum(), fft.NewSpectrum(), fft.Forward(blurred, job));
        (laplacian, power) = (PeriodicGradient.Gain(fft), response.Real.Blank());
        PeriodicGradient.Steps(blurred, 0, blurredSteps[0], blurredSteps[1]);

        // Steps count only where most of the light that they spread was recorded.
        Matrix known = picture.Known.CloneIn(workspace);
        inside = known.Embed(0, 0, rows, columns);
        Matrix recorded = Resampling.BoxMean(known, Math.Max(2, reach / 2));
        trusted = recorded.Map(share => share > 0.99f ? 1 : 0).Embed(0, 0, rows, columns);

        Matrix[] NewPair() => [fft.NewImage(), fft.NewImage()];
    }

    /// <summary>Finds the steps under a kernel, and returns what they ask of the next one.</summary>
    /// <param name="kernel">The kernel so far, which also gives the size of the next.</param>
    /// <param name="stepCost">Steps whose square is much smaller are left out.</param>
    /// <param name="job">Where to run.</param>
    public KernelFit Explain(Matrix kernel, float stepCost, Job job)
    {
        work.All.Clear();
        for (int y = 0; y < kernel.Rows; y++)
            for (int x = 0; x < kernel.Columns; x++)
                KernelFit.Wrapped(work, y - kernel.Rows / 2, x - kernel.Columns / 2) = kernel[y, x];
        fft.Forward(work, response, job);
        Sharpen(stepCost, job);

        // Weaker steps are as often ringing as edges.
        PeriodicGradient.Steps(sharp, 2 * stepCost, steps[0], steps[1]);
        for (int axis = 0; axis < 2; axis++)
        {
            fft.Forward(steps[axis], spectrum, job);
            spectrum.SetProduct(response, spectrum);
            fft.Inverse(spectrum, work, job);
            Vectors.Combine(1, blurredSteps[axis].All, -1, work.All, work.All);
            Vectors.Multiply(work.All, inside.All, misfits[axis].All);
        }

        // Where steps explain the picture badly, as at a clipped lamp or a thing that moved, it counts for less.
        LocalContrast.Subdue(misfits[0], misfits[1], Math.Max(4, kernel.Rows / 3), work);
        Vectors.Multiply(work.All, trusted.All, work.All);
        return Correlate(weights: work, kernel.Rows, job);
    }

    /// <summary>Minimises |k * x - b|^2 + cost #{grad x != 0} by half-quadratic splitting (Xu, Zheng and Jia 2013).</summary>
    private void Sharpen(float stepCost, Job job)
    {
        other.SetProduct(response, blurredSpectrum, conjugate: true);
        response.Power(power);
        blurred.All.CopyTo(sharp.All);
        for (float stiffness = 2 * stepCost; stiffness < 1000 * stepCost; stiffness *= 3)
        {
            PeriodicGradient.Steps(sharp, stepCost / stiffness, steps[0], steps[1]);
            PeriodicGradient.Adjoint(steps[0], steps[1], stiffness, work);
            fft.Forward(work, spectrum, job);
            Solve(stiffness);
            fft.Inverse(spectrum, sharp, job);
            if (floor is not null)
                Raise(Vectors.Of(sharp.All), Vectors.Of(floor.All));
        }
    }

    /// <summary>spectrum = (spectrum + conj(K) B) / (|K|^2 + stiffness |grad|^2)</summary>
    [MethodImpl(Compile.Hot)]
    private void Solve(float stiffness)
    {
        Span<Vector<float>> real = Vectors.Of(spectrum.Real.All),
            imaginary = Vectors.Of(spectrum.Imaginary.All),
            dataReal = Vectors.Of(other.Real.All),
            dataImaginary = Vectors.Of(other.Imaginary.All),
            blur = Vectors.Of(power.All),
            gradient = Vectors.Of(laplacian.All);
        for (int i = 0; i < real.Length; i++)
        {
            Vector<float> gain = Vector<float>.One / (blur[i] + stiffness * gradient[i] + new Vector<float>(1e-9f));
            (real[i], imaginary[i]) = (gain * (real[i] + dataReal[i]), gain * (imaginary[i] + dataImaginary[i]));
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void Raise(Span<Vector<float>> values, ReadOnlySpan<Vector<float>> floors)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = Vector.MaxNative(values[i], floors[i]);
    }

    /// <summary>The weighted steps' autocorrelation, and their correlation with the picture's gradients.</summary>
    private KernelFit Correlate(Matrix weights, int side, Job job)
    {
        auto.Clear();
        cross.Clear();
        for (int axis = 0; axis < 2; axis++)
        {
            Vectors.Multiply(steps[axis].All, weights.All, steps[axis].All);
            fft.Forward(steps[axis], spectrum, job);
            fft.Forward(misfits[axis], other, job);
            other.SetProduct(spectrum, other, conjugate: true);
            cross.AddScaled(1, other);
            other.SetProduct(spectrum, spectrum, conjugate: true);
            auto.AddScaled(1, other);
        }
        other.SetProduct(auto, response);
        cross.AddScaled(1, other);
        fft.Inverse(auto, steps[0], job);
        fft.Inverse(cross, steps[1], job);
        return new KernelFit(autocorrelation: steps[0], correlation: steps[1], side, job);
    }
}
