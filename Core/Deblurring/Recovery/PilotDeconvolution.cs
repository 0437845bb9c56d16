using System.Runtime.CompilerServices;
using PatchRestore.Camera;
using PatchRestore.Execution;
using PatchRestore.Images;
using PatchRestore.Numerics.Algebra;
using PatchRestore.Solving;

namespace PatchRestore.Deblurring.Recovery;

/// <summary>Deblurs the green of a part of a photo, to see how well some assumptions explain it.</summary>
internal sealed class PilotDeconvolution
{
    private const float WellBeyondWhite = 1.6f;

    private readonly PatchDictionary dictionary;
    private readonly Canvas canvas;
    private readonly Matrix green,
        besideHighlights;

    public PilotDeconvolution(IImageSource photo, Region part, Deconvolution assumed, PatchDictionary dictionary, Job job)
    {
        (this.dictionary, canvas) = (dictionary, assumed.CanvasAround(photo, part));
        green = canvas.Colours[canvas.Colours.Length / 3];
        SmoothFill.Apply([green], canvas.Known, job);
        besideHighlights = Highlights.Beside(green, assumed.Rim);
    }

    public int Channels => canvas.Colours.Length;

    [MethodImpl(Compile.Hot)]
    public Outcome Run(Deconvolution assumed, Job job)
    {
        var schedule = new Schedule(Stops: Highlights.AreIn([green]) ? 3 : 1, Schedule.Converged);
        using WorkspacePool.Lease lease = WorkspacePool.Rent();
        var stored = new Planes([green.CloneIn(lease.Workspace)], ColourSpace.Rgb);
        var data = new LightData(assumed.Kernel, stored, canvas.Known.CloneIn(lease.Workspace), assumed.Capture, schedule, job);
        data.Solve(canvas, dictionary, Deconvolution.Weight(assumed.Capture.Noise), job);
        Matrix residual = Resampling.BoxMean(data.Residual(), 1),
            light = data.Light[0];
        (double misfit, int judged, int lamps) = (0, 0, 0);
        for (int y = 0; y < green.Rows; y++)
        {
            for (int x = 0; x < green.Columns; x++)
            {
                if (canvas.Known[y, x] == 0)
                    continue;
                if (besideHighlights[y, x] == 0)
                    (misfit, judged) = (misfit + Math.Abs(residual[y, x]), judged + 1);
                lamps += light[y, x] > WellBeyondWhite ? 1 : 0;
            }
        }

        // A mean of 3x3 has a third of white noise's sigma, and the mean magnitude of noise is 0.8 sigma.
        return new((float)(3 / 0.8 * misfit / (judged + 1)) + NoiseModel.Least, (float)lamps / canvas.Seen.Area);
    }

    /// <param name="Misfit">
    /// What is left unexplained away from highlights, as the sigma of white noise with that coarser part.
    /// </param>
    /// <param name="LampShare">The share of the result that is well beyond white.</param>
    internal readonly record struct Outcome(float Misfit, float LampShare);
}
