using System.Numerics;
using System.Runtime.CompilerServices;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Networks;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Numerics.Simd;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Finishing;

/// <summary>
/// Ends a deconvolution with a small network (after Schuler and others 2013): result = b + gate (x + correction - b). The gate
/// shuts where the kernel does not hold, and the correction takes ringing and raised noise from the recovery x.
/// </summary>
internal static class LearnedFinish
{
    /// <summary>The side of the network's coarsest pixels.</summary>
    private const int Cell = 16;

    /// <summary>Puts the result in place of the canvas's wanted part. Returns the gate there, from 0 to 1.</summary>
    /// <param name="canvas">The photo b, filled in where it is unknown.</param>
    /// <param name="recovery">x.</param>
    /// <param name="filter">What made x.</param>
    /// <param name="isRefined">Whether similar patches have refined x.</param>
    /// <param name="job">Where to run.</param>
    public static Matrix Apply(Canvas canvas, Planes recovery, DeblurFilter filter, bool isRefined, Job job)
    {
        var inputs = new FinishInputs(canvas, recovery, filter, isRefined, job);

        // Whole cells, which the canvas's rim has room for.
        Region wanted = canvas.Wanted,
            part = canvas.Seen.Centre((canvas.Seen.Width + Cell - 1) / Cell * Cell, (canvas.Seen.Height + Cell - 1) / Cell * Cell);

        // Grey, and the black of CMYK, go through as three equal channels.
        int[][] groups = recovery.Length switch
        {
            1 => [[0, 0, 0]],
            3 => [[0, 1, 2]],
            _ => [[3, 3, 3], [0, 1, 2]],
        };
        Matrix[] gates = Array.ConvertAll(groups, channels =>
        {
            Matrix[] outputs = Network
                .Bundled("finish")
                .Run(inputs.Planes(channels, part), part.Within(part), wanted.Within(part), job.Part(1.0 / groups.Length));
            Matrix gate = Logistic(outputs[^1]);
            foreach (IGrouping<int, int> same in Enumerable.Range(0, 3).GroupBy(output => channels[output]))
            {
                // A dark picture was amplified, and so its white lies beyond 1.
                Matrix change = canvas.Cut(recovery[same.Key], wanted),
                    photo = canvas.Cut(canvas.Colours[same.Key], wanted);
                FinishInputs.Clip(change, white: filter.Gain);
                foreach (int output in same)
                    Vectors.AddScaled(1 / (FinishInputs.ChangeScale * same.Count()), outputs[output].All, change.All);
                Vectors.Blend(photo.All, change.All, gate.All, photo.All);
                canvas.Colours[same.Key].Paste(photo, wanted.Y - canvas.Place.Y, wanted.X - canvas.Place.X);
            }
            return gate;
        });
        return gates[^1];
    }

    [MethodImpl(Compile.Hot)]
    private static Matrix Logistic(Matrix plane)
    {
        foreach (ref Vector<float> value in Vectors.Of(plane.All))
            value = Vector<float>.One / (Vector<float>.One + Vector.Exp(-value));
        return plane;
    }
}
