using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Fourier;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Finish;

/// <summary>
/// What the finish sees of a canvas: the photo b, the recovery x, and the evidence on whether the kernel K holds. Training takes
/// its planes from here too, so any change calls for new weights.
/// </summary>
internal sealed class FinishInputs
{
    // These bring each plane to about the same range. Training/blur.py has the first three too.
    public const float ChangeScale = 10;
    private const float PhotoScale = 4,
        MiddleTone = 0.4f,
        UsualNoise = 4f / 255,
        UsualSpread = 4; // In pixels.

    private readonly Canvas canvas;
    private readonly Matrix[] recovery,
        evidence;
    private readonly float[] conditions;

    /// <param name="canvas">b, filled in where it is unknown.</param>
    /// <param name="recovery">x, as stored.</param>
    /// <param name="finish">What made x, and what is known of it.</param>
    /// <param name="isRefined">Whether similar patches have refined x.</param>
    /// <param name="job">Where to run.</param>
    public FinishInputs(Canvas canvas, Planes recovery, LearnedFinish finish, bool isRefined, Job job)
    {
        (this.canvas, this.recovery) = (canvas, recovery.In(ColourSpace.Rgb));
        (BlurKernel kernel, Capture capture) = finish.Deconvolution;
        evidence = Evidence(kernel, capture, job);
        (double length, double width, _) = KernelShape.Axes(kernel);
        conditions =
        [
            MathF.Log(capture.Noise / UsualNoise),
            isRefined ? 1 : 0,
            (float)Math.Log((length + 0.5) / UsualSpread),
            (float)Math.Log((width + 0.5) / UsualSpread),
            2 * capture.Doubt - 1,
            capture.Curve is null ? -1 : 1,
            capture.IsKernelFound ? 1 : 0,
            (float)(2 * finish.Coverage - 1),
        ];
    }

    [MethodImpl(Compile.Hot)]
    private static Matrix Clip(Matrix plane)
    {
        foreach (ref Vector<float> value in Vectors.Of(plane.All))
            value = Vector.ClampNative(value, Vector<float>.Zero, Vector<float>.One);
        return plane;
    }

    /// <summary>
    /// The network's input for three channels of a part of the canvas: b, x - b, the evidence and the conditions.
    /// </summary>
    public Matrix[] Planes(int[] channels, Region part)
    {
        Matrix[] photo = Array.ConvertAll(channels, channel => canvas.Cut(canvas.Colours[channel], part)),
            change = Array.ConvertAll(channels, channel => Clip(canvas.Cut(recovery[channel], part)));
        Matrix middle = photo[0].Filled(MiddleTone);
        for (int i = 0; i < channels.Length; i++)
        {
            Vectors.Combine(ChangeScale, change[i].All, -ChangeScale, photo[i].All, change[i].All);
            Vectors.Combine(PhotoScale, photo[i].All, -PhotoScale, middle.All, photo[i].All);
        }
        return
        [
            .. photo,
            .. change,
            .. evidence.Select(plane => canvas.Cut(plane, part)),
            .. conditions.Chunk(4).Select(square => Tiled(square, middle.Blank())),
        ];
    }

    /// <summary>The network folds each 2x2 square into four channels, so one plane carries four conditions.</summary>
    private static Matrix Tiled(float[] square, Matrix plane)
    {
        for (int x = 0; x < plane.Columns; x++)
            (plane[0, x], plane[1, x]) = (square[x % 2], square[2 + x % 2]);
        for (int y = 2; y < plane.Rows; y++)
            plane.Row(y - 2).CopyTo(plane.Row(y));
        return plane;
    }

    /// <summary>Scales the values, and takes large ones to their square root.</summary>
    private static Matrix Compress(Matrix plane, float scale)
    {
        Vectors.Scale(scale, plane.All);
        Vectors.Compress(knee: 1, plane.All);
        return plane;
    }

    /// <summary>
    /// In units of the noise. The residual b - K x is only noise where K holds. So is much of b - K b, since b has already lost
    /// what K removes. And a misfit rings as far as K'K carries it, which may be further than the network sees.
    /// </summary>
    private Matrix[] Evidence(BlurKernel kernel, Capture capture, Job job)
    {
        Matrix known = canvas.Known;
        var fft = new Fft(known.Rows, known.Columns, known.Workspace);
        Spectrum response = kernel.Response(fft, job),
            spectrum = fft.NewSpectrum();
        Matrix Blurred(Matrix image)
        {
            Matrix result = image.Blank();
            fft.Forward(image, spectrum, job);
            spectrum.SetProduct(response, spectrum);
            fft.Inverse(spectrum, result, job);
            return result;
        }

        (Matrix grey, Matrix residual) = (known.Blank(), known.Blank());
        float share = 1 / (recovery.Length * capture.Noise);
        foreach ((Matrix photo, Matrix sharp) in canvas.Colours.Zip(recovery))
        {
            Matrix reblurred = capture.Curve is { } curve ? curve.Stored(Blurred(curve.Light(sharp))) : Blurred(sharp);
            Vectors.AddScaled(share, photo.All, grey.All);
            Vectors.AddScaled(-share, Clip(reblurred).All, residual.All);
        }
        Vectors.AddScaled(1, grey.All, residual.All);
        Vectors.Multiply(residual.All, known.All, residual.All);
        Vectors.AddScaled(-1, Blurred(grey).All, grey.All);

        Matrix nearbyMisfit = known.Blank();
        Vectors.AddSquares(residual.All, nearbyMisfit.All);
        fft.Forward(nearbyMisfit, spectrum, job);
        spectrum.Filter(response.Power());
        fft.Inverse(spectrum, nearbyMisfit, job);
        return [Compress(residual, 2), Compress(grey, 0.5f), Compress(Compress(nearbyMisfit, 8), 1)];
    }
}
