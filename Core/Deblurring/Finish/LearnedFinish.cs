using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Deblurring.Kernels;
using PatchRestore.Deblurring.Recovery;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Finish;

/// <summary>
/// Ends a deconvolution with a small network (after Schuler and others 2013): result = b + gate (gain (x - b) + correction). The
/// gate shuts where the kernel does not hold. The gain and the correction take ringing and raised noise from the recovery x.
/// Training/blur.py makes the weights.
/// </summary>
/// <param name="Deconvolution">What makes x.</param>
/// <param name="Coverage">The share of the photo that the kernel holds for, which tells where that is hard to see.</param>
internal sealed record LearnedFinish(Deconvolution Deconvolution, double Coverage = 0.5)
{
    /// <summary>The side of the network's coarsest pixels.</summary>
    private const int Cell = 16;

    /// <summary>The network sees too little of a blur that reaches further, in pixels, so it is shown a halved picture.</summary>
    private const int MostReach = 22;

    /// <summary>What halving leaves of the noise: more than half, since a camera's is clumped.</summary>
    private const float HalvedNoise = 0.7f;

    /// <summary>In multiples of the recovery's change nearby, so that a flat colour stays exact.</summary>
    private const float MostCorrection = 10;

    /// <summary>On the recovery's change, which falls short where the recovery has stopped early.</summary>
    private const float MostGain = 2;

    /// <summary>Whether the network sees the picture at full size, and so can clean its finest noise.</summary>
    public bool SeesFullSize => Math.Max(Deconvolution.Kernel.Reach.X, Deconvolution.Kernel.Reach.Y) <= MostReach;

    /// <summary>Puts the result in place of the canvas's wanted part, and returns the gate there.</summary>
    /// <param name="canvas">The photo b, filled in where it is unknown.</param>
    /// <param name="recovery">x.</param>
    /// <param name="isRefined">Whether similar patches have refined x.</param>
    /// <param name="job">Where to run.</param>
    public Matrix Apply(Canvas canvas, Planes recovery, bool isRefined, Job job)
    {
        // Grey, and the black of CMYK, go through as three equal channels.
        int[][] groups = recovery.Length switch
        {
            1 => [[0, 0, 0]],
            3 => [[0, 1, 2]],
            _ => [[3, 3, 3], [0, 1, 2]],
        };
        Region wanted = canvas.Wanted;
        Matrix[][] judged = Judge(canvas, recovery, groups, isRefined, job);
        foreach ((int[] channels, Matrix[] outputs) in groups.Zip(judged))
        {
            (Matrix share, Matrix gate) = (HardSigmoid.Of(outputs[^2]), HardSigmoid.Of(outputs[^1]));
            IGrouping<int, int>[] byChannel = [.. Enumerable.Range(0, 3).GroupBy(output => channels[output])];
            job.For(byChannel.Length, index =>
            {
                IGrouping<int, int> same = byChannel[index];
                Matrix photo = canvas.Cut(canvas.Colours[same.Key], wanted),
                    change = canvas.Cut(recovery[same.Key], wanted),
                    correction = photo.Blank();
                foreach (int output in same)
                    Vectors.AddScaled(1 / (FinishInputs.ChangeScale * same.Count()), outputs[output].All, correction.All);
                ToChange(photo, share, correction, change);
                Vectors.Multiply(gate.All, change.All, change.All);
                Vectors.AddScaled(1, change.All, photo.All);
                canvas.Paste(photo, wanted, canvas.Colours[same.Key]);
            });
        }
        return judged[^1][^1];
    }

    /// <summary>For each group of channels, three corrections and the log odds of gain and gate, over the wanted part.</summary>
    private Matrix[][] Judge(Canvas canvas, Planes recovery, int[][] groups, bool isRefined, Job job)
    {
        Region seen = canvas.Seen;
        if (!SeesFullSize && Math.Min(seen.Width, seen.Height) >= 2 * Cell)
            return JudgeHalved(canvas, recovery, groups, isRefined, job);

        // Whole cells, which the canvas's rim has room for.
        Region part = seen.Centre((seen.Width + Cell - 1) / Cell * Cell, (seen.Height + Cell - 1) / Cell * Cell);
        var inputs = new FinishInputs(canvas, recovery, this, isRefined, job);
        return Array.ConvertAll(groups, channels =>
            Network.Bundled("finish").Run(
                inputs.Planes(channels, part), part.Within(part), canvas.Wanted.Within(part), job.Part(1.0 / groups.Length)
            )
        );
    }

    private Matrix[][] JudgeHalved(Canvas canvas, Planes recovery, int[][] groups, bool isRefined, Job job)
    {
        (Region seen, Region inner) = (canvas.Seen, canvas.Seen.Within(canvas.Place));
        (BlurKernel kernel, Capture capture) = Deconvolution;

        // At half size, the lens's softness and a search's errors are too fine to matter.
        capture = capture with { Gain = 1, Noise = capture.Noise * HalvedNoise, IsKernelFound = false };
        Deconvolution halved = new(KernelShape.Shrink(kernel, 0.5f), capture);
        Raster photo = Raster.From(canvas.Cut(canvas.Colours, seen).Map(channel => Resampling.Halve(channel)));
        Canvas small = halved.CanvasAround(photo, Region.Of(photo), canvas.Known.Workspace);
        SmoothFill.Apply(small.Colours, small.Known, job);
        Planes smallRecovery = recovery.Map(channel =>
        {
            Matrix half = Resampling.Halve(channel, inner.Y & 1, inner.X & 1);
            return Resampling.Extend(half, new(-(inner.X / 2), -(inner.Y / 2), half.Columns, half.Rows), small.Place);
        });
        Matrix Doubled(Matrix half)
        {
            Region around = small.Seen.Grow(2);
            Matrix doubled = half.Blank(2 * around.Height, 2 * around.Width);
            Resampling.AddDoubled(Resampling.Extend(half, small.Seen, around), doubled);
            return Resampling.Extend(doubled, around.Enlarged(2), canvas.Wanted.Within(seen));
        }
        Matrix[][] judged = (this with { Deconvolution = halved }).Judge(small, smallRecovery, groups, isRefined, job);
        return Array.ConvertAll(judged, outputs => Array.ConvertAll(outputs, Doubled));
    }

    /// <summary>Turns the recovery into the change from the photo to the result. The share is that of the most gain.</summary>
    [MethodImpl(Compile.Hot)]
    private static void ToChange(Matrix photo, Matrix share, Matrix correction, Matrix recovery)
    {
        Matrix sizes = photo.Blank();
        Span<Vector<float>> darkestRecovered = Vectors.Of(LocalRange.Least(recovery, (2, 2)).All),
            darkestSeen = Vectors.Of(LocalRange.Least(photo, (2, 2)).All);
        Span<Vector<float>> changes = Vectors.Of(recovery.All),
            values = Vectors.Of(photo.All),
            shares = Vectors.Of(share.All),
            corrections = Vectors.Of(correction.All),
            limits = Vectors.Of(sizes.All);
        for (int i = 0; i < values.Length; i++)
        {
            // What is beyond white stays white. A dark picture was amplified, so a lamp in it may lie beyond 1.
            Vector<float> white = Vector.MaxNative(values[i], Vector<float>.One);
            corrections[i] += Vector.MaxNative(changes[i] - white, Vector<float>.Zero);
            changes[i] = Vector.ClampNative(changes[i], Vector<float>.Zero, white) - values[i];
            limits[i] = MostCorrection * Vector.Abs(changes[i]);
        }
        limits = Vectors.Of(Resampling.BoxMean(sizes, 2).All);
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> headroom = Vector.MaxNative(Vector<float>.One - values[i], Vector<float>.Zero);
            Vector<float> correctedBy = Vector.ClampNative(corrections[i], -limits[i], limits[i]);
            changes[i] = Vector.MinNative(MostGain * shares[i] * changes[i] + correctedBy, headroom);

            // As in training, it cannot dig a black ring round a lamp, below all that the photo or the recovery has there.
            changes[i] = Vector.MaxNative(changes[i], Vector.MinNative(darkestRecovered[i], darkestSeen[i]) - values[i]);
        }
    }
}
